import { execFileSync, spawn } from "node:child_process";
import { hash, X509Certificate } from "node:crypto";
import { once } from "node:events";
import { chmodSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { blockIn } from "../../test/support/docs.ts";
import { freePort, until } from "../../test/support/ports.ts";

export const HOST = "id.consent.example";

/** Debian's nginx with the operating guide's configuration. Only its ports and folders are changed. */
export async function startNginx(upstream: string) {
  const folder = mkdtempSync(join(tmpdir(), "consent-id-nginx-"));
  chmodSync(folder, 0o755);
  const args = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=${HOST}`;
  const files = `-addext subjectAltName=DNS:${HOST},DNS:www.${HOST} -keyout privkey.pem -out fullchain.pem`;
  execFileSync("openssl", `${args} ${files}`.split(" "), { cwd: folder, stdio: "pipe" });
  const ca = readFileSync(join(folder, "fullchain.pem"));
  const [plainPort, port] = [await freePort(), await freePort()];
  const documented = blockIn("operating.md", "proxy_pass")
    .replace("127.0.0.1:3000", new URL(upstream).host)
    .replace("listen 80", `listen 127.0.0.1:${plainPort}`)
    .replace("listen 443", `listen 127.0.0.1:${port}`)
    .replace(/\/etc\/ssl\/consent-id|\/var\/log\/nginx/g, folder);
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((name) => `${name}_temp_path ${name};`);
  // As in Debian's nginx.conf, whatever the site does not say otherwise is logged and compressed.
  const main = `daemon off; pid pid; error_log error.log; events {}
    http { ${temporary.join(" ")} access_log access.log; gzip on; ${documented} }`;
  writeFileSync(join(folder, "nginx.conf"), main);
  const child = spawn("nginx", ["-p", folder, "-c", "nginx.conf", "-e", "stderr"], { stdio: "inherit" });
  const exited = once(child, "exit");
  await until("nginx", () => existsSync(join(folder, "pid")));
  return {
    port,
    plainPort,
    ca,
    pin: hash("sha256", new X509Certificate(ca).publicKey.export({ type: "spki", format: "der" }), "base64"),
    logs: () =>
      readdirSync(folder)
        .filter((name) => name.endsWith(".log"))
        .map((name) => readFileSync(join(folder, name), "utf8"))
        .join(""),
    async stop() {
      child.kill();
      await exited;
      rmSync(folder, { recursive: true });
    },
  };
}
