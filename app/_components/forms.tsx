import type { InputHTMLAttributes, ReactNode } from "react";
import type { Query } from "../_lib/query.ts";

type FormProps = { action: string; method?: "get" | "post"; fields?: Query; children: ReactNode };

/** The browser's own validation is off: ours is in the page's language, and stays on the screen. */
export function Form({ action, method = "post", fields = {}, children }: FormProps): ReactNode {
  return (
    <form action={action} method={method} noValidate>
      {Object.entries(fields).map(([name, value]) => (
        <input key={name} type="hidden" name={name} value={value} />
      ))}
      {children}
    </form>
  );
}

export type Look = "primary" | "secondary" | "quiet" | "danger";

type ButtonProps = { look?: Look; describedBy?: string; children: string };

export function Button({ look = "primary", describedBy, children }: ButtonProps): ReactNode {
  return (
    <button type="submit" className={`button ${look}`} aria-describedby={describedBy}>
      {children}
    </button>
  );
}

type FieldProps = { name: string; label: string; hint: string; fault?: string } & InputHTMLAttributes<HTMLInputElement>;

export function Field({ name, label, hint, fault, ...input }: FieldProps): ReactNode {
  return (
    <div className="field">
      <label htmlFor={name}>{label}</label>
      <p id={`${name}-hint`} className="note">
        {hint}
      </p>
      <input
        id={name}
        name={name}
        type="text"
        spellCheck={false}
        required
        aria-invalid={fault ? true : undefined}
        aria-describedby={`${fault ? "problem-text " : ""}${name}-hint`}
        {...input}
      />
    </div>
  );
}

/** No length limit or pattern, so that a code pasted with spaces gets through whole. */
export function CodeField({ text, fault }: { text: { label: string; hint: string }; fault?: string }): ReactNode {
  return (
    <Field
      name="code"
      label={text.label}
      hint={text.hint}
      fault={fault}
      className="digits"
      inputMode="numeric"
      autoComplete="one-time-code"
    />
  );
}

export function Facts({ facts }: { facts: [string, ReactNode][] }): ReactNode {
  return (
    <dl className="facts">
      {facts.map(([term, detail]) => (
        <div key={term}>
          <dt>{term}</dt>
          <dd>{detail}</dd>
        </div>
      ))}
    </dl>
  );
}
