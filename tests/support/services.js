// Services of several shapes on a fake clock, and loads to send at them. They share no code with the
// product's simulators.
import { EPOCH } from "./logs.js";

/** Each route's mean work in ms. A request picks one of these. */
const ROUTES = [["/items/", 30], ["/items/", 30], ["/items/", 30], ["/search?q=", 130], [
  "/export/",
  450,
]];
const MEAN_WORK = 134;

/** Poisson arrivals. Each phase has its seconds, and its work as a multiple of `capacity`. */
export function loadOf(random, capacity, phases) {
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const requests = [];
  let arrival = 0;
  let end = 0;
  for (const [seconds, load] of phases) {
    for (end += 1000 * seconds; arrival < end;) {
      const [route, mean] = random.pick(ROUTES);
      const work = mean * Math.exp(0.4 * normal() - 0.08);
      requests.push({ url: route + random.below(1e6), kind: route, arrival, work });
      arrival += -Math.log(1 - random()) * MEAN_WORK / capacity / load;
    }
  }
  return requests;
}

/** Calm times with two bursts of overload. */
export const BURSTS = [[30, 0.5], [8, 1.5], [30, 0.5], [8, 1.4], [20, 0.5]];

/** So many workers behind one plain queue. `onStart` hears when a request gets one. */
export function workers(clock, capacity) {
  const waiting = [];
  let busy = 0;
  const service = {
    capacity,
    serve: (work, onStart = () => {}) =>
      new Promise((resolve) => {
        waiting.push({ work, onStart, resolve });
        startWaiting();
      }),
  };
  function startWaiting() {
    while (busy < service.capacity && waiting.length > 0) {
      const { work, onStart, resolve } = waiting.shift();
      busy++;
      onStart();
      clock.sleep(work).then(() => {
        busy--;
        resolve();
        startWaiting();
      });
    }
  }
  return service;
}

/** A processor that works on all its requests at once, and on `capacity` of them at full speed. */
export function processor(clock, capacity) {
  let running = [];
  let speed = 1;
  let since = 0;
  let timer;
  const service = {
    capacity,
    serve: (work) => new Promise((resolve) => advance({ left: work, resolve })),
  };
  function advance(...newcomers) {
    for (const request of running) request.left -= (clock.now - since) * speed;
    for (const { left, resolve } of running) if (left < 1e-6) resolve();
    running = [...running.filter(({ left }) => left >= 1e-6), ...newcomers];
    since = clock.now;
    speed = Math.min(1, service.capacity / running.length);
    clearTimeout(timer);
    if (running.length === 0) return;
    timer = setTimeout(advance, Math.min(...running.map(({ left }) => left)) / speed);
  }
  return service;
}

/** Sends each request at its arrival. Gives them back with `took`, and `status` if `handle` gave one or threw. */
export async function drive(clock, requests, handle) {
  const answered = [];
  for (const request of requests) {
    await clock.passTo(request.arrival);
    handle(request).catch(() => 503).then((status) =>
      answered.push({ ...request, took: clock.now - request.arrival, status: status ?? 200 })
    );
  }
  await clock.passTo(Infinity);
  return answered;
}

export function shareOnTime(answered, within = 1000) {
  return answered.filter(({ took, status }) => status < 500 && took <= within).length /
    answered.length;
}

/** As nginx would log them, in JSON. */
export function accessLog(answered) {
  const lineOf = ({ url, arrival, took, status, upstream }) =>
    JSON.stringify({
      msec: ((EPOCH + arrival + took) / 1000).toFixed(3),
      request_uri: url,
      request_time: (took / 1000).toFixed(3),
      status,
      upstream_addr: upstream,
    });
  return [`${answered.map(lineOf).join("\n")}\n`];
}
