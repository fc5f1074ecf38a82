// nodemailer's composer streams a message through a chain of streams for each part, and each scrap is a write to the
// socket. That was a fifth of the cost of a start, and our mail is a few kilobytes that are already in memory.
import type MimeNode from "nodemailer/lib/mime-node";
import { encode, wrap } from "nodemailer/lib/qp";

/** What the composer would stream, for parts that are text. A test checks that the bytes are the same. */
export function inOnePiece(node: MimeNode): string {
  const head = `${node.buildHeaders()}\r\n\r\n`;
  if (node.multipart) {
    const parts = node.childNodes.map((child) => `--${node.boundary}\r\n${inOnePiece(child)}\r\n`);
    return `${head}${parts.join("")}--${node.boundary}--\r\n`;
  }
  const text = String(node.content);
  return head + (node.getTransferEncoding() === "quoted-printable" ? wrap(encode(text), 76) : text);
}
