import { unstable_rethrow } from "next/navigation";
import type { ReactNode } from "react";
import type { Query } from "@/app/_lib/query.ts";
import { context, requestScope, service } from "@/app/_lib/service.ts";
import { currentQuery } from "@/app/_lib/url.ts";
import type { Opened, PageData } from "@/src/console/gate.ts";
import type { PagePath } from "@/src/staff/permissions.ts";
import { Door, SignIn } from "../_components/door.tsx";
import { Screen } from "../_components/screen.tsx";
import { staffSessionId } from "./auth.ts";
import { setFrame } from "./frame.ts";

type Page = (props: { params: Promise<{ id?: string }> }) => Promise<ReactNode>;

/** What `render` throws is logged, and answered with a page: 503 if the database is away. */
export function doorPage(render: (query: Query) => Promise<ReactNode>): Page {
  return async ({ params }) => {
    try {
      return await render({ ...currentQuery(), id: (await params)?.id });
    } catch (error) {
      unstable_rethrow(error);
      requestScope().response.setStatus(service.api.asApiError(context(), error).status);
      return (
        <Door title="The console is unavailable">
          <p>Reload this page in a moment. If it goes on, look for this id in the service's log.</p>
          <code>{context().transactionId}</code>
        </Door>
      );
    }
  };
}

/** Whoever is not signed in is asked to, at the same URL, so that a link from a colleague still leads where it did. */
export function guardedPage<T>(
  open: (sessionId: string | undefined, query: Query) => Promise<Opened<T>>,
  render: (data: T, query: Query) => ReactNode,
): Page {
  return doorPage(async (query) => {
    const opened = await open(await staffSessionId(), query);
    if (!opened) return <SignIn />;
    setFrame(opened.frame);
    if (!opened.refusal) return render(opened.data, query);
    const { status, message } = opened.refusal;
    requestScope().response.setStatus(status);
    return (
      <Screen title={status === 404 ? "Not found" : status === 403 ? "Not allowed" : "That cannot be done"}>
        <p>{message}</p>
      </Screen>
    );
  });
}

export function consolePage<Path extends PagePath>(
  path: Path,
  render: (data: PageData<Path>, query: Query) => ReactNode,
): Page {
  return guardedPage((sessionId, query) => service.console.openPage(context(), sessionId, path, query), render);
}
