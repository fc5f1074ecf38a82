import type { ReactNode } from "react";
import type { Query } from "@/app/_lib/query.ts";
import { currentPath, currentQuery } from "@/app/_lib/url.ts";
import type { Field } from "@/src/console/actions/action.ts";
import { currentFrame, isDesk } from "../_lib/frame.ts";

type InputProps = Field & { type?: "date"; pattern?: string; title?: string };

export function Input({ name, label, hint, value, multiline, options, ...attributes }: InputProps): ReactNode {
  const isRefused = currentFrame().flash.field === name;
  const common = {
    id: name,
    name,
    defaultValue: value,
    "aria-invalid": isRefused || undefined,
    "aria-describedby": [isRefused && "problem", hint && `${name}-hint`].filter(Boolean).join(" ") || undefined,
  };
  const choices = options?.map(([choice, text]) => (
    <option key={choice} value={choice}>
      {text}
    </option>
  ));
  return (
    <div className="field">
      <label htmlFor={name}>{label}</label>
      {hint && (
        <p id={`${name}-hint`} className="soft">
          {hint}
        </p>
      )}
      {choices ? (
        <select {...common}>{choices}</select>
      ) : multiline ? (
        <textarea {...common} rows={3} spellCheck={false} />
      ) : (
        <input {...common} type="text" {...attributes} autoComplete="off" />
      )}
    </div>
  );
}

export function Hidden({ values }: { values: Query }): ReactNode {
  return Object.entries(values).map(
    ([name, value]) => value !== undefined && <input key={name} type="hidden" name={name} value={value} />,
  );
}

/** The operator's own staff also choose a company. `needsCompany` is for a list that is only ever of one. */
export function Filters({
  fields = [],
  needsCompany,
  hasCompany = true,
}: {
  fields?: InputProps[];
  needsCompany?: boolean;
  hasCompany?: boolean;
}): ReactNode {
  const { cursor: _, ...query } = currentQuery();
  const options: Field["options"] = [
    ["", needsCompany ? "Choose one" : "All"],
    ...Object.entries(currentFrame().companies),
  ];
  const shown = isDesk() && hasCompany ? [{ name: "company", label: "Company", options }, ...fields] : fields;
  if (shown.length === 0) return null;
  const kept = Object.entries(query).filter(([name]) => !shown.some((field) => field.name === name));
  return (
    <form className="row filters" action={currentPath()}>
      <Hidden values={Object.fromEntries(kept)} />
      {shown.map((field) => (
        <Input key={field.name} {...field} value={query[field.name]} />
      ))}
      <button type="submit" className="button">
        Show
      </button>
      {Object.values(query).some(Boolean) && (
        <a className="button" href={currentPath()}>
          Clear
        </a>
      )}
    </form>
  );
}
