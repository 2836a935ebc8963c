// The tables of formats. Of two that match the same line, the first counts.

import { mustBe } from "../../base/errors/bad_option.ts";
import type { Format } from "./format.ts";
import { json } from "./json.ts";
import { alb } from "./logs/alb.ts";
import { apache } from "./logs/apache.ts";
import { caddy } from "./logs/caddy.ts";
import { envoy } from "./logs/envoy.ts";
import { gcp } from "./logs/gcp.ts";
import { gunicorn } from "./logs/gunicorn.ts";
import { haproxy } from "./logs/haproxy.ts";
import { heroku } from "./logs/heroku.ts";
import { iis } from "./logs/iis.ts";
import { ingressNginx } from "./logs/ingress_nginx.ts";
import { jmeter } from "./logs/jmeter.ts";
import { limiter } from "./logs/limiter.ts";
import type { LogFormat } from "./logs/log_format.ts";
import { logfmt } from "./logs/logfmt.ts";
import { ltsv } from "./logs/ltsv.ts";
import { morgan } from "./logs/morgan.ts";
import { nginx } from "./logs/nginx.ts";
import { pino } from "./logs/pino.ts";
import { sidekiq } from "./logs/sidekiq.ts";
import { ownFormat } from "./logs/templates/own_format.ts";
import { tomcat } from "./logs/tomcat.ts";
import { traefik } from "./logs/traefik.ts";
import { uwsgi } from "./logs/uwsgi.ts";
import { table } from "./table.ts";

/** Those that say nothing of their records' meaning. */
export const FORMATS: Format[] = [json, table];

/** Those that `--format` names. */
export const LOGS: LogFormat[] = [
  ingressNginx,
  traefik,
  apache,
  morgan,
  gunicorn,
  nginx,
  tomcat,
  uwsgi,
  sidekiq,
  gcp,
  haproxy,
  envoy,
  alb,
  iis,
  heroku,
  caddy,
  pino,
  limiter,
  jmeter,
  logfmt,
  ltsv,
];

/** The formats that the option `format` allows. Throws `BadOption`. */
export function logsNamed(format: string): LogFormat[] {
  if (format === "auto") return LOGS;
  if (/[$%]/.test(format)) return [ownFormat(format)];
  const named = LOGS.filter(({ name, aliases = [] }) =>
    [name, ...aliases].includes(format.toLowerCase())
  );
  if (named.length > 0) return named;
  const names = LOGS.map(({ name }) => name).sort().join(", ");
  throw mustBe("format", `auto, ${names}, or a log_format or LogFormat string`, format);
}
