/** Next renders this into every page, in case it is needed. So it is empty, and [...missing] is the real 404. */
export default function NotFound(): null {
  return null;
}
