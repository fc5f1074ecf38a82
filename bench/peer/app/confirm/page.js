// The least page that keeps a mail scanner from spending the link. It reads no database.
export default async function Confirm({ searchParams }) {
  const { token, callbackURL } = await searchParams;
  return (
    <form action="/api/auth/magic-link/verify">
      <input type="hidden" name="token" value={token} />
      <input type="hidden" name="callbackURL" value={callbackURL} />
      <button type="submit">Sign in</button>
    </form>
  );
}
