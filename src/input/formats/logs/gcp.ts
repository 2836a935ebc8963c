// The request logs of Cloud Run and of Google's load balancers stamp a request when it arrives. Their
// `latency` has its own unit.

import { fieldIn, has, type LogFormat, stampOf } from "./log_format.ts";

export const gcp: LogFormat = {
  name: "gcp",
  recogniseRecord(record) {
    const stamp = stampOf("timestamp", fieldIn(record, "timestamp"), "start", false);
    if (!stamp || fieldIn(record, "httpRequest.latency") === undefined) return undefined;
    return {
      name: "gcp",
      stamp,
      took: { length: "httpRequest.latency", words: "httpRequest.latency, in its own unit" },
      by: "httpRequest.requestUrl:route",
      status: "httpRequest.status",
      instance: "labels.instanceId",
      requests: [has("httpRequest.latency")],
    };
  },
  unreadable: {
    line: /^httpRequest:$/,
    problem: "this is a log of Google Cloud in YAML, which is not read",
    hint: "Add --format=json to the gcloud command.",
  },
};
