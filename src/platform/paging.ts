/** Where a page ended: a creation time in milliseconds or a serial number, and an id that breaks ties. */
export type Cursor = { position: number; id: string };
export type PageRequest = { limit: number; after?: Cursor };
export type Page<T> = { items: T[]; nextCursor: string | null };

export function parseCursor(text: string): Cursor | undefined {
  const match = /^(\d{1,14})\.(\w{0,40})$/.exec(Buffer.from(text, "base64url").toString());
  return match ? { position: Number(match[1]), id: match[2] ?? "" } : undefined;
}

/** `rows` must have been fetched with one more than the limit, which is how a next page shows itself. */
export function pageOf<T>(rows: T[], { limit }: PageRequest, cursorOf: (row: T) => Cursor): Page<T> {
  const items = rows.slice(0, limit);
  const last = rows.length > limit ? items.at(-1) : undefined;
  const cursor = last && cursorOf(last);
  return { items, nextCursor: cursor ? Buffer.from(`${cursor.position}.${cursor.id}`).toString("base64url") : null };
}

/** The Prisma arguments for one page of rows, oldest first. */
export function oldestFirst(
  idField: string,
  { limit, after }: PageRequest,
): { where: object; orderBy: object[]; take: number } {
  const time = after && new Date(after.position);
  return {
    where: after
      ? { createdAt: { gte: time }, OR: [{ createdAt: { gt: time } }, { [idField]: { gt: after.id } }] }
      : {},
    orderBy: [{ createdAt: "asc" }, { [idField]: "asc" }],
    take: limit + 1,
  };
}
