import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  chownSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { freePort, until } from "../support/ports.ts";

const NOBODY = 65534;

/** There is no SMTP client among these, so nothing can leave the machine. */
const services = `
cleanup unix n - n - 0 cleanup
qmgr unix n - n 300 1 qmgr
rewrite unix - - n - - trivial-rewrite
bounce unix - - n - 0 bounce
defer unix - - n - 0 bounce
trace unix - - n - 0 bounce
proxymap unix - - n - - proxymap
anvil unix - - n - 1 anvil
error unix - - n - - error
retry unix - - n - - error
virtual unix - n n - - virtual
postlog unix-dgram n - n - 1 postlogd
`;

/**
 * Debian's Postfix on loopback, with folders of its own. It needs root. Like a hosted relay it takes any address and
 * bounces later, except that it refuses `refused-…@example.com` at once. Its mailboxes are `live-…@example.com` and the
 * service's own.
 */
export async function startPostfix() {
  const [folder, port] = [mkdtempSync(join(tmpdir(), "consent-id-postfix-")), await freePort()];
  const at = (...names: string[]) => join(folder, ...names);
  chmodSync(folder, 0o755);
  for (const name of ["etc", "queue", "mail"]) mkdirSync(at(name));
  chownSync(at("mail"), NOBODY, NOBODY);
  writeFileSync(at("etc", "master.cf"), `127.0.0.1:${port} inet n - n - - smtpd${services}`);
  writeFileSync(
    at("etc", "main.cf"),
    `compatibility_level = 3.6
queue_directory = ${at("queue")}
data_directory = ${at("data")}
maillog_file = ${at("log")}
maillog_file_prefixes = ${folder}
myhostname = relay.example
inet_interfaces = 127.0.0.1
inet_protocols = ipv4
mynetworks = 127.0.0.1/32
mydestination =
alias_maps =
alias_database =
local_recipient_maps =
smtpd_peername_lookup = no
smtpd_reject_unlisted_recipient = no
smtpd_recipient_restrictions = check_recipient_access regexp:{ {/^refused-/ 550 5.1.1 User unknown} }
default_transport = error:5.1.2 This instance delivers only to its own mailboxes
relay_transport = $default_transport
local_transport = $default_transport
virtual_mailbox_domains = example.com service.example
virtual_mailbox_base = ${at("mail")}
virtual_mailbox_maps = regexp:{ {/^live-.*@example\\.com/ customers/}, {/^id@service\\.example/ bounces/} }
virtual_uid_maps = static:${NOBODY}
virtual_gid_maps = static:${NOBODY}
`,
  );
  // This makes the queue's folders.
  execFileSync("/usr/sbin/postfix", ["-c", at("etc"), "check"]);
  const master = spawn("/usr/lib/postfix/sbin/master", ["-c", at("etc")], { stdio: "ignore" });
  const exited = once(master, "exit");
  const log = () => (existsSync(at("log")) ? readFileSync(at("log"), "utf8") : "");
  const stop = async () => {
    master.kill();
    await exited;
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  };
  await until("Postfix to start", () => log().includes("daemon started")).catch(async (cause) => {
    const said = log();
    await stop();
    throw new Error(said, { cause });
  });
  return {
    port,
    log,
    stop,
    mailbox(name: "customers" | "bounces"): Buffer[] {
      const files = existsSync(at("mail", name, "new")) ? readdirSync(at("mail", name, "new")) : [];
      return files.map((file) => readFileSync(at("mail", name, "new", file)));
    },
  };
}
