import { isAscii } from "node:buffer";
import { analyse } from "chardet";
import iconv from "iconv-lite";

const SAMPLE_BYTES = 128 * 1024;

/** chardet tells one-byte encodings apart by language, which a table lacks: it would read a British "£" as a Polish "Ł". */
function encodingOf(sample: Buffer): iconv.Encoding {
  // 10 is its confidence in UTF-8 when it has seen nothing for or against.
  const unicode = analyse(sample).find(({ name, confidence }) => name.startsWith("UTF-") && confidence > 10);
  return unicode?.name ?? "windows-1252";
}

/** A file's text, piece by piece. ASCII tells nothing of the encoding, so the sample begins where that ends. */
export async function* textOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let decoder: ReturnType<typeof iconv.getDecoder> | undefined;
  let sample = Buffer.alloc(0);
  for await (const chunk of chunks) {
    if (decoder) yield decoder.write(chunk);
    else if (sample.length === 0 && isAscii(chunk)) yield chunk.toString();
    else {
      sample = Buffer.concat([sample, chunk]);
      if (sample.length < SAMPLE_BYTES) continue;
      decoder = iconv.getDecoder(encodingOf(sample));
      yield decoder.write(sample);
    }
  }
  yield decoder ? (decoder.end() ?? "") : iconv.decode(sample, encodingOf(sample));
}
