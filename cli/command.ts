import { Command, CommanderError } from "commander";
import { SetupError } from "../src/platform/errors.ts";

/** Takes the words after a command's name, and gives the exit status. */
export type Run = (args: string[]) => Promise<number>;

/** The command was typed wrongly, and nothing was done. */
export class UsageError extends SetupError {
  status = 1;
}

/** Otherwise `--reason $UNSET --dry-run` would be a real run, with "--dry-run" as its reason. */
function refuseOptionAsValue(_parent: Command, command: Command): void {
  for (const option of command.options) {
    const values: unknown[] = [command.getOptionValue(option.attributeName())].flat();
    if (values.some((value) => /^(--|-h$)/.test(String(value))))
      command.error(`error: option '${option.flags}' argument missing`, { code: "commander.optionMissingArgument" });
  }
}

/** `define` describes the command to commander. An action that fails without throwing calls `exitWith`. */
export function defineCommand(
  name: string,
  define: (command: Command, exitWith: (status: number) => void) => void,
): Run {
  return async (args) => {
    let status = 0;
    const command = new Command(name)
      .exitOverride()
      .configureOutput({ outputError: () => {} })
      .hook("preAction", refuseOptionAsValue);
    define(command, (given) => {
      status = given;
    });
    try {
      await command.parseAsync(args, { from: "user" });
      return status;
    } catch (error) {
      if (!(error instanceof CommanderError)) throw error;
      // Help, or the version, has been printed.
      if (/help|version/.test(error.code)) return error.exitCode;
      const fault = error.message.replace(/unknown option '(.*)'/, "this command does not take $1");
      const usage = new UsageError(`${fault}\nSee \`${name} --help\`.`);
      if (/unknownOption|optionMissingArgument/.test(error.code)) usage.status = 2;
      throw usage;
    }
  };
}

/** For an option that may be given more than once. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** For `--reason`. */
export function notBlank(reason: string): string {
  if (reason.trim()) return reason;
  throw new UsageError('Say why, with --reason "…". It is kept with the change.');
}
