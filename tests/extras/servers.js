// Starts real servers on loopback, has each pass on requests of known lengths, and reads the log that
// it wrote. One request has odd characters, and the client of another gives up.
import assert from "node:assert/strict";
import { parseLines } from "../support/feeds.js";
import { freePort, pause, until, untilListening } from "../support/ports.js";
import { inFolder } from "../support/shell.js";

const LENGTHS = [1300, 400, 2300];
const GIVE_UP = 600;
const AGENT = 'a "b" \\c';
const NGINX_OWN =
  '$time_iso8601|$msec|$request_uri|$status|$upstream_response_time|$request_time|"$http_user_agent"';
const COMBINED =
  '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent "$http_referer" "$http_user_agent"';
const APACHE = String.raw`%h %l %u %t \"%r\" %>s %b \"%{Referer}i\" \"%{User-Agent}i\" %D`;
const APACHE_OWN = String
  .raw`%{%Y-%m-%dT%H:%M:%S}t.%{usec_frac}t%{%z}t %m %U%q %>s %{ms}T \"%{User-Agent}i\"`;

/** Every directive of mod_log_config and mod_logio, and times in several layouts. */
const APACHE_ALL =
  String.raw`%% %a %{c}a %A %B %b %{id}C %{TZ}e \"%f\" %h %{c}h %H \"%{User-Agent}i\" ` +
  String
    .raw`%k %l %L %m %{x}n %{Content-Length}o %p %{local}p %{remote}p %P %{tid}P %{hextid}P %q %r ` +
  String
    .raw`%R %s %>s %T %{us}T %<u %U %v %V %X %I %O %S %^FB %{x}^ti %{x}^to %400,501{Host}i %!200{Host}i ` +
  String.raw`%t %{end}t %{%A %B %e}t %{msec_frac}t %D`;
const APACHE_APART = String
  .raw`%{end:%d.%m.%y}t\t%U\t%{end:%r}t\t%{end:usec_frac}t %{end:%z}t (%{ms}T ms)`;
/** Every variable of nginx's core, log and upstream modules. */
const NGINX_ALL =
  ("arg_x args body_bytes_sent bytes_sent connection connection_requests connection_time " +
    "content_length content_type cookie_x document_root document_uri host hostname https is_args limit_rate " +
    "msec nginx_version pid pipe proxy_protocol_addr proxy_protocol_port query_string realpath_root " +
    "remote_addr remote_port remote_user request request_body request_body_file request_completion " +
    "request_filename request_id request_length request_method request_uri scheme sent_http_x sent_trailer_x " +
    "server_addr server_name server_port server_protocol status tcpinfo_rtt time_iso8601 time_local uri " +
    "proxy_host proxy_add_x_forwarded_for upstream_addr upstream_bytes_received upstream_bytes_sent " +
    "upstream_cache_status upstream_connect_time upstream_header_time upstream_http_x " +
    "upstream_response_length upstream_response_time upstream_status request_time").replace(
      /\w+/g,
      "$$$&",
    );
const NGINX_RAW = 'log_format raw escape=none "$msec $uri \\"$http_user_agent\\" $request_time";';

/** For each: its configuration, its command, and its logs with their formats and how far their stamps may be off. */
const SERVERS = {
  nginx: (folder, port, app) => [
    `daemon off; master_process off; pid ${folder}/pid; events {} http {
      root ${folder};
      ${
      ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) =>
        `${kind}_temp_path ${folder}/${kind};`
      ).join(" ")
    }
      log_format timed '${COMBINED} $upstream_response_time $request_time';
      log_format pairs '${COMBINED} rt=$request_time msec=$msec';
      log_format own '${NGINX_OWN}';
      log_format all '${NGINX_ALL}';
      log_format empty escape=json '${NGINX_ALL}';
      ${NGINX_RAW}
      log_format json escape=json '{"msec":$msec,"request_uri":"$request_uri","request_time":$request_time,"http_user_agent":"$http_user_agent"}';
      ${
      ["timed", "pairs", "own", "json", "all", "empty", "raw"].map((name) =>
        `access_log ${folder}/${name} ${name};`
      ).join(
        " ",
      )
    }
      server { listen 127.0.0.1:${port}; location / { proxy_pass http://127.0.0.1:${app}; } } }`,
    `nginx -e stderr -c ${folder}/config`,
    {
      timed: ["auto", 1000],
      pairs: ["nginx"],
      own: [NGINX_OWN],
      json: ["auto"],
      all: [NGINX_ALL],
      empty: [NGINX_ALL],
      raw: [NGINX_RAW],
    },
  ],
  haproxy: (_, port, app) => [
    `global\n log stdout local0\ndefaults\n mode http\n log global\n option httplog\n option abortonclose\n timeout client 9s\n timeout server 9s\n timeout connect 9s
listen web\n bind 127.0.0.1:${port}\n capture request header User-Agent len 40\n server one 127.0.0.1:${app}\n`,
    "env TZ=UTC haproxy -db -f config >out 2>&1",
    { out: ["auto"] },
  ],
  caddy: (folder, port, app) => [
    `{\n admin off\n auto_https off\n}\n:${port} {\n bind 127.0.0.1\n log\n reverse_proxy 127.0.0.1:${app}\n}\n`,
    `env HOME=${folder} caddy run --adapter caddyfile --config config 2>out`,
    { out: ["auto"] },
  ],
  "caddy in nanoseconds": (folder, port, app) => [
    `{\n admin off\n auto_https off\n}\n:${port} {\n bind 127.0.0.1\n log {\n format json {\n duration_format nano\n }\n }\n reverse_proxy 127.0.0.1:${app}\n}\n`,
    `env HOME=${folder} caddy run --adapter caddyfile --config config 2>out`,
    { out: ["auto"] },
  ],
  apache: (folder, port, app) => [
    `${
      ["mpm_event", "authz_core", "proxy", "proxy_http"].map((name) =>
        `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`
      ).join("\n")
    }
    ServerName localhost\nListen 127.0.0.1:${port}\nPidFile ${folder}/pid\nErrorLog ${folder}/errors\nUser nobody\nGroup nogroup
    CustomLog ${folder}/timed "${APACHE}"\nCustomLog ${folder}/own "${APACHE_OWN}"
    CustomLog ${folder}/all "${APACHE_ALL}"\nCustomLog ${folder}/apart "${APACHE_APART}"\nLogIOTrackTTFB On\nProxyPass / http://127.0.0.1:${app}/\n`,
    `apache2 -X -f ${folder}/config`,
    { timed: ["auto", 1000], own: [APACHE_OWN], all: [APACHE_ALL], apart: [APACHE_APART] },
  ],
};

/** Sends the requests at once, and returns when that was. */
async function send(port) {
  await untilListening(port);
  const sent = Date.now();
  await Promise.allSettled(LENGTHS.map(async (length, index) => {
    const signal = index === 2 ? AbortSignal.timeout(GIVE_UP) : null;
    await (await fetch(`http://127.0.0.1:${port}/work/${length}`, {
      signal,
      headers: { "user-agent": AGENT },
    })).text();
  }));
  return sent;
}

async function checkLog(sh, file, format, slack, sent) {
  let slots;
  await until(async () => {
    const { out } = await sh(`punctual ${file} --format '${format}' --within 1h -m 9`);
    slots = parseLines(out).filter(({ job }) => JSON.stringify(job).includes("/work/"));
    return slots.length === LENGTHS.length;
  });
  const ms = (time) => typeof time === "string" ? Date.parse(time) : 1000 * time;
  for (const { start, end, job } of slots) {
    const length = Number(/\/work\/(\d+)/.exec(JSON.stringify(job))[1]);
    const took = ms(end) - ms(start);
    const shown = `${file}: ${JSON.stringify({ sent, start, end, job })}`;
    assert.ok(Math.abs(ms(start) - sent) < 350 + slack, shown);
    // Some servers log a request when its client goes, and others when its work ends.
    assert.ok(
      took > (length === LENGTHS[2] ? GIVE_UP - 350 : length - 5) && took < length + 350,
      shown,
    );
    assert.equal(job.http_user_agent ?? AGENT, AGENT);
  }
}

for (const [name, setUp] of Object.entries(SERVERS)) {
  Deno.test(`the log that ${name} writes gives each request's arrival and length`, () =>
    inFolder({}, async (sh, folder) => {
      const app = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async ({ url }) => {
        await pause(Number(url.split("/").at(-1)));
        return new Response("done");
      });
      const port = freePort();
      const [config, command, logs] = setUp(folder, port, app.addr.port);
      await Deno.writeTextFile(`${folder}/config`, config);
      const server = new Deno.Command("bash", {
        args: ["-c", `PATH=$PATH:/usr/sbin; exec ${command}`],
        cwd: folder,
      }).spawn();
      try {
        const sent = await send(port);
        for (const [file, [format, slack = 0]] of Object.entries(logs)) {
          await checkLog(sh, file, format, slack, sent);
        }
      } finally {
        server.kill("SIGKILL");
        await server.status;
        await app.shutdown();
      }
    }));
}
