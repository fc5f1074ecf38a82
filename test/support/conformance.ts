import assert from "node:assert/strict";
import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";

/** Our replies may hold nothing that the document leaves out, though callers must allow for new keys. */
function closed(_key: string, value) {
  return value?.properties && value.type === "object" ? { ...value, additionalProperties: false } : value;
}

/** Checks replies and events against an OpenAPI document. */
export function conformanceTo(published: unknown) {
  const document = JSON.parse(JSON.stringify(published), closed);
  const ajv = addFormats(new Ajv2020({ strict: false }));
  const validators = new Map();
  const checkBody = (what: string, content, body: unknown) => {
    const { schema } = content["application/json"];
    if (!validators.has(schema)) validators.set(schema, ajv.compile({ ...schema, components: document.components }));
    const validate = validators.get(schema);
    assert.ok(
      validate(body),
      `${what} is not as documented: ${JSON.stringify(validate.errors)}\n${JSON.stringify(body)}`,
    );
  };
  const errorContent = document.paths["/v1/records"].get.responses[500].content;
  const templates = Object.keys(document.paths).sort();
  return {
    checkBody,
    reply(method: string, path: string, status: number, body: unknown) {
      const template = templates.find((each) =>
        new RegExp(`^${each.replace(/\{[^}]+\}/g, "[^/]+")}$`).test(path.split("?")[0]),
      );
      const operation = template && document.paths[template][method.toLowerCase()];
      const what = `${status} from ${method} ${path}`;
      if (!operation) {
        assert.ok(status === 404 || status === 405, `${what}, which is not in the document`);
        return checkBody(what, errorContent, body);
      }
      assert.ok(operation.responses[status], `${what} is not a documented status: ${JSON.stringify(body)}`);
      if (status === 204) assert.equal(body, undefined);
      else checkBody(what, operation.responses[status].content, body);
    },
    event: (event) =>
      checkBody(event["event-type"], document.webhooks[event["event-type"]].post.requestBody.content, event),
  };
}
