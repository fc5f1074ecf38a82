import { SetupError } from "../src/platform/errors.ts";

/** Checks that a command has this action, and that the action takes each option that was given. */
export function checkAction<Action extends string>(
  command: string,
  takes: Record<Action, string[]>,
  action: string | undefined,
  options: object,
): Action {
  if (!action || !Object.hasOwn(takes, action))
    throw new SetupError(`Give one of: ${Object.keys(takes).join(", ")}. See \`consent-id --help\`.`);
  const stray = Object.keys(options).find((name) => !takes[action as Action].includes(name));
  if (stray) throw new SetupError(`\`${command} ${action}\` does not take --${stray}. See \`consent-id --help\`.`);
  return action as Action;
}

export function requireReason(reason: string | undefined): string {
  if (reason?.trim()) return reason;
  throw new SetupError('Say why, with --reason "…". It is kept with the change.');
}
