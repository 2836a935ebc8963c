// The default log format of Kubernetes' ingress-nginx.

import { Words } from "../../text/keyed_layouts.ts";
import type { LogFormat } from "./log_format.ts";
import { fixedLog } from "./templates/access_log.ts";
import { COMMON_LOG, COMMON_OPTIONS, COMMON_REQUEST } from "./templates/common_log.ts";

const TEMPLATE =
  `${COMMON_LOG} "$http_referer" "$http_user_agent" $request_length $request_time [$proxy_upstream_name] ` +
  "[$proxy_alternative_upstream_name] $upstream_addr $upstream_response_length $upstream_response_time $upstream_status $req_id";

export const ingressNginx: LogFormat = {
  name: "ingress-nginx",
  recognise: fixedLog("ingress-nginx", COMMON_REQUEST, () => [
    {
      ...COMMON_OPTIONS,
      template: TEMPLATE,
      rest: new Words(),
      marks: "end",
      took: "request_time",
      tookName: "$request_time",
      unit: "s",
      facts: { instance: "upstream_addr" },
    },
  ]),
};
