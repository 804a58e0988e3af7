/**
 * Plain data as bytes: [length of header: uint32][header: JSON][typed arrays, each at a multiple of 8].
 * In the header, a string that starts with NUL stands for what JSON cannot hold. Decoded arrays are views of the bytes.
 */

const ARRAYS = { f: Float64Array, i: Int32Array, u: Uint8Array, g: Float32Array, h: Uint16Array };
const MARK = '\0';
const HEADER_START = 4;

const aligned = (offset: number) => Math.ceil(offset / 8) * 8;

/** `spare` bytes are left free at the end, where `decode` ignores them. */
export function encode(value: unknown, spare = 0): Uint8Array {
  const arrays: { offset: number; bytes: Uint8Array }[] = [];
  let size = 0;
  const text = JSON.stringify(value, function (this: Record<string, unknown>, key: string) {
    // Not the replacer's second argument, in which a Buffer has already been turned into a list.
    const item = this[key];
    if (typeof item === 'string') return item.startsWith(MARK) ? `${MARK}s${item}` : item;
    if (typeof item === 'bigint') return `${MARK}b${item}`;
    if (Object.is(item, -0)) return `${MARK}n-0`;
    if (typeof item === 'number') return Number.isFinite(item) ? item : `${MARK}n${item}`;
    if (typeof item !== 'object' || item === null || Array.isArray(item)) return item;
    if ([Object.prototype, null].includes(Object.getPrototypeOf(item))) return item;
    const kind = Object.entries(ARRAYS).find(([, type]) => item instanceof type)?.[0];
    if (!kind) throw new TypeError(`${key} is a ${item.constructor.name}, which cannot be stored.`);
    const { buffer, byteOffset, byteLength, length } = item as Uint8Array;
    const offset = size;
    arrays.push({ offset, bytes: new Uint8Array(buffer, byteOffset, byteLength) });
    size = aligned(size + byteLength);
    return `${MARK}${kind}${offset},${length}`;
  });
  const header = new TextEncoder().encode(text);
  const body = aligned(HEADER_START + header.length);
  const out = new Uint8Array(body + size + spare);
  new DataView(out.buffer).setUint32(0, header.length, true);
  out.set(header, HEADER_START);
  for (const { offset, bytes } of arrays) out.set(bytes, body + offset);
  return out;
}

/** A decoded value keeps all the bytes that it came from in memory. Its copy does not. */
export const copyOf = <T>(value: T) => decode(encode(value)) as T;

export function decode(given: Uint8Array): unknown {
  const bytes = given.byteOffset % 8 === 0 ? given : new Uint8Array(given);
  const end = HEADER_START + new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(0, true);
  // Several times faster than a reviver.
  const revived = (item: unknown): unknown => {
    if (typeof item === 'object' && item !== null) {
      const container = item as Record<string | number, unknown>;
      for (const key of Array.isArray(item) ? item.keys() : Object.keys(item)) container[key] = revived(container[key]);
    }
    if (typeof item !== 'string' || !item.startsWith(MARK)) return item;
    const kind = item[1];
    const rest = item.slice(2);
    if (kind === 's') return rest;
    if (kind === 'b') return BigInt(rest);
    if (kind === 'n') return Number(rest);
    const type = ARRAYS[kind as keyof typeof ARRAYS];
    const [offset, length] = rest.split(',').map(Number);
    const start = aligned(end) + offset;
    if (start + length * type.BYTES_PER_ELEMENT > bytes.length) throw new RangeError('A stored object is cut short.');
    return new type(bytes.buffer as ArrayBuffer, bytes.byteOffset + start, length);
  };
  return revived(JSON.parse(new TextDecoder().decode(bytes.subarray(HEADER_START, end))));
}
