/**
 * Next draws this beside every page, in case the page calls `notFound()`, and its own is large. None of ours does: see
 * `Failure`, and global-not-found.tsx.
 */
export default function Unused(): null {
  return null;
}
