/** Bytes to text. */

import { InputError } from '../../errors.ts';
import { asianEncoding, withTdxHeaderAligned } from '../cells/asian.ts';
import { checkLimit } from '../limits.ts';
import { type Source, setting } from '../source.ts';

/** Bytes 0x80 to 0x9f of windows-1252, which Node 20 decodes as if they were Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** By a byte-order mark, or by where the zeros of Latin letters fall. */
function wideEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if (c === 0 && d === 0 && ((a === 0xff && b === 0xfe) || (a > 0 && b === 0))) return 'utf-32le';
  if (a === 0 && b === 0 && d > 0) return 'utf-32be';
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && d === 0)) return 'utf-16le';
  return (a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0) ? 'utf-16be' : undefined;
}

function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  try {
    if (encoding.startsWith('utf-32')) {
      const code = (i: number) => (encoding.endsWith('le') ? buffer.readUInt32LE(4 * i) : buffer.readUInt32BE(4 * i));
      return Array.from({ length: Math.ceil(bytes.length / 4) }, (_, i) => String.fromCodePoint(code(i))).join('');
    }
    const decoder = new TextDecoder(encoding, { fatal: true });
    if (decoder.encoding !== 'windows-1252') return decoder.decode(bytes);
    return buffer.toString('latin1').replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
  } catch {
    return undefined;
  }
}

/** Without its byte-order mark, and with every line ending in \n. Only a `source` can be in a legacy code page. */
export function decodeText(bytes: Uint8Array, name: string, source?: Source): string {
  checkLimit(bytes.length, 'bytes', name);
  const stated = source?.options.encoding ?? wideEncoding(bytes) ?? (bytes[0] === 0xef ? 'utf-8' : undefined);
  let text = decodeAs(stated ?? 'utf-8', bytes);
  if (text === undefined && source && !stated) {
    const asian = asianEncoding(bytes);
    text = asian && decodeAs(asian, bytes);
    if (text) source.notes.add(`the encoding ${asian}`);
  }
  if (text === undefined && source && !stated) {
    text = decodeAs('windows-1252', bytes);
    source.warnings.add(
      `${name}: this is not UTF-8, so it was read as windows-1252. If names look wrong, set ${setting(source, 'encoding')}.`,
    );
  }
  if (text === undefined || text.includes('\0')) {
    const cure = source
      ? `Give CSV, xlsx or Parquet, or set ${setting(source, 'encoding')}.`
      : 'Save it as UTF-8 text.';
    throw new InputError(`${name}: this is not text in the ${(stated ?? 'utf-8').toUpperCase()} encoding. ${cure}`);
  }
  while (text.startsWith('\ufeff')) text = text.slice(1);
  // DOS marks the end of a file.
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  if (text.includes('\r')) text = text.replace(/\r\r?\n|\r/g, '\n');
  return source ? withTdxHeaderAligned(text) : text;
}
