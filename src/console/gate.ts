// Every page and action comes through here, so that none can miss the session, the table or the audit trail.
import { ApiError, audit, type Context } from "../platform/index.ts";
import type { Member } from "../staff/members.ts";
import { type ActionName, type PagePath, permitted } from "../staff/permissions.ts";
import { type Flash, resumeSession, type Session, takeFlash } from "../staff/sessions.ts";
import { type Pages, pages } from "./pages/index.ts";
import { type Params, tidy } from "./params.ts";

/** What surrounds every page. `companies` gives names by DUID. */
export type Frame = {
  member: Member;
  may: (PagePath | ActionName)[];
  companies: Record<string, string>;
  flash: Flash;
  now: Date;
};

export type Refusal = { status: number; message: string };
/** Undefined is nobody signed in. */
export type Opened<T> = ({ frame: Frame } & ({ data: T; refusal?: undefined } | { refusal: Refusal })) | undefined;
export type PageData<Path extends PagePath> = Awaited<ReturnType<Pages[Path]>>;

export async function requirePermitted(ctx: Context, member: Member, name: string): Promise<void> {
  if (!permitted(member).some((each) => each === name))
    throw new ApiError("AUTH003", `This is not open to the role ${member.role}. Ask someone whose role allows it.`);
  const company = member.duid && (await ctx.db.models.dataUser.findUnique({ where: { duid: member.duid } }));
  if (company && company.status !== "active")
    throw new ApiError("AUTH003", `Your company's account is ${company.status}. Ask the operator to make it active.`);
}

export function isRefusal(error: unknown): error is ApiError {
  return error instanceof ApiError && error.status < 500;
}

async function frameOf(ctx: Context, session: Session): Promise<Frame> {
  const { member } = session;
  const companies = await ctx.db.models.dataUser.findMany({
    where: { duid: member.duid ?? undefined },
    select: { duid: true, displayName: true },
    orderBy: { displayName: "asc" },
  });
  return {
    member,
    may: permitted(member),
    companies: Object.fromEntries(companies.map(({ duid, displayName }) => [duid, displayName])),
    flash: await takeFlash(ctx, session),
    now: ctx.clock.now(),
  };
}

export async function open<T>(
  ctx: Context,
  sessionId: string | undefined,
  name: string,
  params: Params,
  load: (frame: Frame) => Promise<T>,
): Promise<Opened<T>> {
  const session = await resumeSession(ctx, sessionId);
  if (!session) return undefined;
  const frame = await frameOf(ctx, session);
  try {
    await requirePermitted(ctx, frame.member, name);
    return { frame, data: await load(frame) };
  } catch (error) {
    return { frame, refusal: await refusalOf(ctx, frame.member, params, error) };
  }
}

/** The trail cannot be edited, so of what a URL holds it takes only ids. With none, it names whoever looked. */
export function auditLookUp(
  ctx: Context,
  { staffId }: Member,
  action: string,
  subjects: (string | undefined)[] = [],
): Promise<void> {
  const ids = subjects.flatMap((subject) => /^[a-z]{2,5}_[0-9a-f]{24}$/.exec(subject ?? "")?.[0] ?? []);
  return audit(ctx, staffId, `console.${action}`, ...(ids.length > 0 ? new Set(ids) : [staffId]));
}

/** Trying another company's ids is a look-up too. Any error but a refusal is thrown on. */
export async function refusalOf(ctx: Context, member: Member, params: Params, error: unknown): Promise<Refusal> {
  if (!isRefusal(error)) throw error;
  await auditLookUp(ctx, member, "refused", Object.values(params));
  return { status: error.status, message: error.message };
}

export function openPage<Path extends PagePath>(
  ctx: Context,
  sessionId: string | undefined,
  path: Path,
  params: Params,
): Promise<Opened<PageData<Path>>> {
  return open(ctx, sessionId, path, params, async ({ member }): Promise<PageData<Path>> => {
    const data = await pages[path](ctx, member, tidy(params));
    // Today holds only totals.
    const [, , section, id] = path.split("/");
    if (section) await auditLookUp(ctx, member, `${id ? "viewed" : "listed"}.${section}`, data.subjects);
    return data as PageData<Path>;
  });
}
