// A simulated service, and its requests as each server would log them.

export const EPOCH = Date.UTC(2026, 2, 1, 10);
const ROUTES = [["/items/", 30], ["/items/", 30], ["/items/", 30], ["/search?q=", 130], [
  "/export/",
  450,
]];

/** Requests in whole ms, as so many workers behind one queue served them. The middle third comes at `burst` times their pace. */
export function servedRequests(random, count, workers, { burst = 1.5, lengthOf } = {}) {
  const free = new Array(workers).fill(0);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  let now = 0;
  return random.list(count, (index) => {
    const load = index > count / 3 && index < count / 2 ? burst : 0.5;
    now += -Math.log(1 - random()) * 134 / workers / load;
    const [route, typical] = random.pick(ROUTES);
    const length = Math.ceil(lengthOf?.(random) ?? typical * Math.exp(0.4 * normal() - 0.08));
    const arrival = Math.round(now);
    const worker = free.indexOf(Math.min(...free));
    free[worker] = Math.max(arrival, free[worker]) + length;
    return {
      url: route + random.below(1000),
      arrival: EPOCH + arrival,
      length,
      took: free[worker] - arrival,
    };
  });
}

const iso = (ms) => new Date(ms).toISOString();
const common = (ms) =>
  new Date(ms).toUTCString().replace(/.*, (..) (...) (....) (.*) GMT/, "$1/$2/$3:$4");
const seconds = (ms) => (ms / 1000).toFixed(3);
const combined = (url, ms) =>
  `10.0.0.9 - - [${common(ms)} +0000] "GET ${url} HTTP/1.1" 200 512 "-" "load/1.0 (\\"x\\")"`;

/** For each dialect: its format, a line from a URL and its start, duration and end, and any header. */
export const DIALECTS = {
  "nginx with pairs": [
    "nginx",
    (url, _, took, end) =>
      `${combined(url, end)} rt=${seconds(took)} urt="0.001, 0.002" msec=${seconds(end)}`,
  ],
  "nginx with bare values": [
    "nginx",
    (url, _, took, end) =>
      `${combined(url, end)} "1.2.3.4" 90 0.000, 0.001 ${seconds(took)} ${seconds(end)} .`,
  ],
  "nginx's JSON": [
    "nginx",
    (url, _, took, end) =>
      JSON.stringify({ msec: seconds(end), request_uri: url, request_time: seconds(took) }),
  ],
  "nginx's LTSV": [
    "nginx",
    (url, _, took, end) =>
      `time:[${common(end)} +0000]\tmsec:${seconds(end)}\turi:${url}\treqtime:${seconds(took)}`,
  ],
  haproxy: [
    "haproxy",
    (url, start, took) =>
      `Mar  1 10:00:00 lb haproxy[7]: 10.0.0.9:41 [${common(start)}${
        iso(start).slice(19, 23)
      }] web~ app/one 0/0/0/1/${took} 200 512 - - ---- 1/1/0/0/0 0/0 {a b|c} "GET ${url} HTTP/1.1"`,
  ],
  envoy: [
    "envoy",
    (url, start, took) =>
      `[${
        iso(start)
      }] "GET ${url} HTTP/2" 200 - 0 512 ${took} - "-" "load" "id" "shop" "10.0.1.1:80"`,
  ],
  istio: [
    "envoy",
    (url, start, took) =>
      `[${
        iso(start)
      }] "GET ${url} HTTP/1.1" 200 - via_upstream - "-" 0 512 ${took} 1 "-" "load" "id" "shop" "10.0.1.1:80" outbound|80||shop - default`,
  ],
  alb: [
    "alb",
    (url, _, took, end) =>
      `h2 ${iso(end)} app/shop/01 10.0.0.9:41 10.0.1.1:80 0.001 ${
        seconds(took - 1)
      } 0.000 200 200 90 512 "GET https://shop:443${url} HTTP/2.0" "load" - -`,
  ],
  heroku: [
    "heroku",
    (url, _, took, end) =>
      `${
        iso(end)
      } heroku[router]: at=info method=GET path="${url}" connect=0ms service=${took}ms status=200 bytes=512`,
  ],
  "heroku's drain": [
    "heroku",
    (url, _, took, end) =>
      `99 <158>1 ${
        iso(end)
      } host heroku router - at=info method=GET path="${url}" service=${took}ms status=200`,
  ],
  caddy: [
    "caddy",
    (url, _, took, end) =>
      JSON.stringify({
        ts: end / 1000,
        logger: "http.log.access.log0",
        request: { uri: url },
        duration: took / 1000,
      }),
  ],
  traefik: [
    "traefik",
    (url, start, took) =>
      JSON.stringify({ Duration: took * 1e6, RequestPath: url, StartUTC: iso(start) }),
  ],
  pino: [
    "pino",
    (url, _, took, end) =>
      JSON.stringify({ level: 30, time: end, req: { url }, responseTime: took }),
  ],
  jmeter: [
    "jmeter",
    (url, start, took) =>
      `${start},${took},${
        url.split(/[/?]/)[1]
      },200,OK,Users 1-1,text,true,,512,90,1,1,http://shop${url},1,0,0`,
  ],
};

/** The same for those whose stamps are cut to seconds. */
export const ROUGH_DIALECTS = {
  "nginx with a duration": [
    "nginx",
    (url, _, took, end) => `${combined(url, end)} ${seconds(took)}`,
  ],
  "ingress-nginx": [
    "ingress-nginx",
    (url, _, took, end) =>
      `${combined(url, end)} 90 ${
        seconds(took)
      } [shop] [] 10.0.1.1:80, 10.0.1.2:80 0, 512 9.000, 9.100 502, 200 01ab`,
  ],
  "apache with a virtual host": [
    "apache",
    (url, start, took) => `shop:80 ${combined(url, start)} ${1000 * took}`,
  ],
  "traefik's text": [
    "traefik",
    (url, start, took) => `${combined(url, start)} 7 "shop@docker" "http://10.0.1.1" ${took}ms`,
  ],
  iis: [
    "iis",
    (url, _, took, end) => `${iso(end).slice(0, 19).replace("T", " ")} GET ${url} 200 ${took}\r`,
    "#Version: 1.0\r\n#Fields: date time cs-method cs-uri-stem sc-status time-taken\r\n",
  ],
};

export function logOf([, line, header = ""], requests) {
  return header +
    requests.map(({ url, arrival, took }) => `${line(url, arrival, took, arrival + took)}\n`).join(
      "",
    );
}
