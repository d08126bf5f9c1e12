import { expect, test } from "bun:test";
import { isUtf8 } from "node:buffer";
import fc from "fast-check";
import { decodeText, decodeUtf8, encodeUtf8 } from "../../src/process/decode.ts";
import { runs } from "../support/arbitraries.ts";

const pieces = fc.oneof(
  fc.uint8Array({ maxLength: 4 }),
  fc.string({ unit: "binary", maxLength: 3 }).map((text) => Buffer.from(text)),
);

test("decoding loses no byte, and only bad ones make the text ill-formed", () => {
  fc.assert(
    fc.property(fc.array(pieces), (chunks) => {
      const bytes = Buffer.concat(chunks);
      const text = decodeUtf8(bytes);
      expect(text.isWellFormed()).toBe(isUtf8(bytes));
      const encoded = [...text].map((c) => (c.isWellFormed() ? Buffer.from(c) : Buffer.of(c.charCodeAt(0) - 0xdc00)));
      expect(Buffer.concat(encoded)).toEqual(bytes);
      expect(bytes.equals(encodeUtf8(text))).toBe(true);
    }),
    runs(2000),
  );
});

test("marks, UTF-16 and CRLF make no difference", () => {
  const saved = "\ufeffé\r\n😀";
  for (const bytes of [Buffer.from(saved), Buffer.from(saved, "utf16le"), Buffer.from(saved, "utf16le").swap16()]) {
    expect(decodeText(bytes)).toBe("é\n😀");
  }
});
