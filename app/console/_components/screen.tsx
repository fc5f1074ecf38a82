import type { ReactNode } from "react";
import { currentPath } from "@/app/_lib/url.ts";
import type { PagePath } from "@/src/staff/permissions.ts";
import { currentFrame, may } from "../_lib/frame.ts";
import { roleNames } from "../_lib/words.ts";
import { Name } from "./door.tsx";
import { Facts } from "./parts.tsx";

/** In groups: the day's traffic, what companies hold, what waits on an operator, and who may get in. */
const sections: [PagePath, string][][] = [
  [
    ["/console", "Today"],
    ["/console/requests", "Requests"],
    ["/console/campaigns", "Campaigns"],
    ["/console/bounces", "Bounces"],
  ],
  [
    ["/console/records", "Records"],
    ["/console/access-records", "Access records"],
    ["/console/webhooks", "Webhooks"],
  ],
  [
    ["/console/disputes", "Disputes"],
    ["/console/voids", "Voids and imports"],
    ["/console/letters", "Letters"],
  ],
  [
    ["/console/companies", "Companies"],
    ["/console/staff", "Staff"],
    ["/console/audit", "Audit trail"],
  ],
];

function Side(): ReactNode {
  const { member, companies } = currentFrame();
  const groups: [string, string][][] = sections.map((group) => group.filter(([path]) => may(path)));
  if (member.duid) groups.push([[`/console/companies/${member.duid}`, "Settings"]]);
  const links = groups.flatMap((group) => group.map(([path, name], index) => ({ path, name, isFirst: index === 0 })));
  const current = links.findLast(
    ({ path }) => currentPath() === path || (path !== "/console" && currentPath().startsWith(path)),
  );
  return (
    <header className="side">
      <div>
        <a className="skip" href="#search">
          Skip to search and content
        </a>
        <Name />
        <nav aria-label="Console">
          <ul>
            {links.map(({ path, name, isFirst }) => (
              <li key={path} className={isFirst ? "first" : undefined}>
                <a href={path} aria-current={path === current?.path ? "page" : undefined}>
                  {name}
                </a>
              </li>
            ))}
          </ul>
        </nav>
        <form className="who" method="post" action="/console/sign-out">
          <p>
            <b>{member.duid ? companies[member.duid] : roleNames[member.role]}</b>
            <br />
            {member.email}
          </p>
          <button type="submit" className="button">
            Sign out
          </button>
        </form>
      </div>
    </header>
  );
}

/** A POST, so that an address never goes into a URL. */
function Search(): ReactNode {
  const { flash } = currentFrame();
  const isRefused = flash.field === "search";
  return (
    <search>
      <form className="search" method="post" action="/console/find">
        <label htmlFor="search">Search</label>
        <input
          id="search"
          name="search"
          type="text"
          placeholder="Meter number, email address, id or mail reference"
          defaultValue={flash.typed?.search}
          aria-invalid={isRefused || undefined}
          aria-describedby={isRefused ? "problem" : undefined}
          autoComplete="off"
          autoCapitalize="none"
          spellCheck={false}
        />
        <button type="submit" className="button primary">
          Find
        </button>
      </form>
    </search>
  );
}

function Outcome(): ReactNode {
  const { done, problem, secrets } = currentFrame().flash;
  if (!done && !problem) return null;
  return (
    <div
      id={problem && "problem"}
      className={`banner ${problem ? "bad" : "good"}`}
      role={problem ? "alert" : "status"}
      tabIndex={-1}
      // biome-ignore lint/a11y/noAutofocus: the result of a form must be announced
      autoFocus
    >
      <b>{problem ?? done}</b>
      {secrets && <Facts facts={secrets.map(([name, value]) => [name, <code key={name}>{value}</code>])} />}
      {secrets && <p>Copy the secret now. It will not be shown again.</p>}
    </div>
  );
}

type Props = { title: string; tag?: ReactNode; note?: ReactNode; actions?: ReactNode; children: ReactNode };

export function Screen({ title, tag, note, actions, children }: Props): ReactNode {
  return (
    <div className="frame">
      <title>{`${title} – Consent ID console`}</title>
      <Side />
      <div>
        <Search />
        <main>
          <Outcome />
          <div className="row apart">
            <div>
              <div className="row">
                <h1>{title}</h1>
                {tag}
              </div>
              {note && <p className="soft">{note}</p>}
            </div>
            {actions && <div className="row">{actions}</div>}
          </div>
          {children}
        </main>
      </div>
    </div>
  );
}
