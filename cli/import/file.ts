import { type FileHandle, mkdtemp, open, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { messageOf, SetupError } from "../../src/platform/errors.ts";

const CHUNK_BYTES = 64 * 1024;

/** It loses its name at once, so none is left behind however we stop. */
export async function scratchFile(): Promise<FileHandle> {
  const folder = await mkdtemp(join(tmpdir(), "consent-id-import-"));
  const file = await open(join(folder, "scratch"), "w+", 0o600);
  await rm(folder, { recursive: true, force: true });
  return file;
}

/** A pipe can be read only once. */
async function copyOf(pipe: FileHandle): Promise<FileHandle> {
  const copy = await scratchFile();
  await writeFile(copy, pipe.createReadStream());
  return copy;
}

/** `read` begins at the start, each time that it is called. */
export type InputFile = { read(): AsyncIterable<Buffer>; close(): Promise<void> };

export async function openFile(path: string): Promise<InputFile> {
  const opened = await open(path).catch((error: unknown) => {
    throw new SetupError(`Cannot open ${path} (${messageOf(error)}). Check its name.`);
  });
  const facts = await opened.stat();
  if (facts.isDirectory()) throw new SetupError(`${path} is a folder. Give a CSV file.`);
  const file = facts.isFile() ? opened : await copyOf(opened);
  async function* read(): AsyncGenerator<Buffer> {
    for (let position = 0; ; ) {
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(CHUNK_BYTES), 0, CHUNK_BYTES, position);
      if (bytesRead === 0) return;
      position += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  }
  return { read, close: () => file.close() };
}
