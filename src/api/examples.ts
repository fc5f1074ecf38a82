export const exampleId = (prefix: string): string => `${prefix}_0123456789abcdef01234567`;
export const exampleTime = "2026-03-01T09:30:00Z";
export const exampleMeter = "1234567890123";

export function exampleEnvelope(template: string): object {
  const resource = template.replace(/\{([\w-]+)\}/g, (_, name: string) =>
    exampleId(name === "token-ref" ? "mlr" : name),
  );
  return { resource, timestamp: exampleTime, "transaction-id": exampleId("tid") };
}
