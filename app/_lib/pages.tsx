import { unstable_rethrow } from "next/navigation";
import type { ReactNode } from "react";
import type { Context } from "@/src/platform/context.ts";
import { Failure } from "../_components/failure.tsx";
import type { Query } from "./query.ts";
import { context, service } from "./service.ts";
import { currentQuery } from "./url.ts";

/**
 * A page that calls the service. What `render` throws is logged, and answered with a page: 503 if the database is away.
 * An error.tsx would not do, since it is drawn only by JavaScript and always with a 500.
 */
export function page<Params = unknown>(
  render: (call: { ctx: Context; query: Query; params: Params }) => Promise<ReactNode>,
): (props: { params: Promise<Params> }) => Promise<ReactNode> {
  return async ({ params }) => {
    const ctx = context();
    try {
      return await render({ ctx, query: currentQuery(), params: await params });
    } catch (error) {
      unstable_rethrow(error);
      return <Failure failure="unavailable" status={service.api.asApiError(ctx, error).status} />;
    }
  };
}
