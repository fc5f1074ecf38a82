/** The district, which thousands of homes share. */
export function maskPostcode(postcode: string): string {
  return `${postcode.replace(/\s/g, "").slice(0, -3)} ***`;
}
