import { deflateRawSync, gunzipSync } from "node:zlib";
import { InputError } from "../../errors.ts";
import { LIMITS, pastLimit } from "../limits.ts";

const END_OF_DIRECTORY = Buffer.from("PK\x05\x06", "latin1");
const ZIP64_END_OF_DIRECTORY = Buffer.from("PK\x06\x06", "latin1");
const DIRECTORY_ENTRY = 0x02014b50;
const SEE_ZIP64 = 0xffffffff;
const GZIP_HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0]);
const [STORED, DEFLATED] = [0, 8];

/** What is left of one input's limit on unpacked bytes. */
export class Allowance {
  #bytes: number = LIMITS.unpackedBytes;

  /** Stops zlib at the limit, whatever size the file declares. */
  gunzip(name: string, packed: Buffer): Buffer {
    let unpacked: Buffer;
    try {
      unpacked = gunzipSync(packed, { maxOutputLength: Math.max(this.#bytes, 1), chunkSize: 2 ** 18 });
    } catch (error) {
      throw (error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE" ? tooLarge(name) : damaged(name);
    }
    this.#bytes -= unpacked.length;
    if (this.#bytes < 0) throw tooLarge(name);
    return unpacked;
  }
}

export interface ZipEntry {
  path: string;
  /** Unpacks it, at the cost of the allowance. */
  read(): Buffer;
}

/**
 * The files in a zip archive. fflate would do this in a line, but its unzip checks no CRC and cuts an entry to the size
 * that it declares, so a damaged download could be read as data. zlib checks both, and stops at the size limit.
 */
export function zipEntries(name: string, zip: Buffer, allowance: Allowance): ZipEntry[] {
  const entries: ZipEntry[] = [];
  try {
    for (let at = directoryStart(zip); zip.readUInt32LE(at) === DIRECTORY_ENTRY; ) {
      if (entries.length === LIMITS.files) throw pastLimit(name, LIMITS.files, "files");
      const [pathLength, extraLength, commentLength] = [28, 30, 32].map((field) => zip.readUInt16LE(at + field));
      const path = zip.toString("utf8", at + 46, at + 46 + pathLength).replaceAll("\\", "/");
      const read = entryReader(name, zip, zip.subarray(at, at + 46 + pathLength + extraLength), allowance);
      entries.push({ path, read });
      at += 46 + pathLength + extraLength + commentLength;
    }
  } catch (error) {
    throw error instanceof RangeError ? damaged(name) : error;
  }
  return entries;
}

function directoryStart(zip: Buffer): number {
  const end = zip.lastIndexOf(END_OF_DIRECTORY);
  if (end < 0) throw new RangeError("no directory");
  const start = zip.readUInt32LE(end + 16);
  return start === SEE_ZIP64 ? Number(zip.readBigUInt64LE(zip.lastIndexOf(ZIP64_END_OF_DIRECTORY) + 48)) : start;
}

function entryReader(name: string, zip: Buffer, entry: Buffer, allowance: Allowance): () => Buffer {
  const [size, packedSize, offset] = sizesOf(entry);
  const start = offset + 30 + zip.readUInt16LE(offset + 26) + zip.readUInt16LE(offset + 28);
  const packed = zip.subarray(start, start + packedSize);
  const method = entry.readUInt16LE(10);
  return () => {
    if (entry[8] & 1 || (method !== STORED && method !== DEFLATED)) {
      throw new InputError(`${name} is encrypted or packed in an unusual way. Unpack it and give the files in it.`);
    }
    if (size > LIMITS.unpackedBytes) throw tooLarge(name);
    const deflated = method === STORED ? deflateRawSync(packed, { level: 0 }) : packed;
    // A deflated entry followed by its CRC and size is a gzip file.
    const trailer = Buffer.alloc(8, entry.subarray(16, 20));
    trailer.writeUInt32LE(size, 4);
    return allowance.gunzip(name, Buffer.concat([GZIP_HEADER, deflated, trailer]));
  };
}

/** The unpacked size, packed size and offset. Zip64 keeps any of them in an extra field, in that order. */
function sizesOf(entry: Buffer): number[] {
  const sizes = [24, 20, 42].map((field) => entry.readUInt32LE(field));
  if (!sizes.includes(SEE_ZIP64)) return sizes;
  let at = 46 + entry.readUInt16LE(28);
  while (entry.readUInt16LE(at) !== 1) at += 4 + entry.readUInt16LE(at + 2);
  let taken = 0;
  return sizes.map((size) => (size === SEE_ZIP64 ? Number(entry.readBigUInt64LE(at + 4 + 8 * taken++)) : size));
}

function tooLarge(name: string): InputError {
  return pastLimit(name, LIMITS.unpackedBytes, "MiB unpacked");
}

function damaged(name: string): InputError {
  return new InputError(`${name} is a damaged or incomplete archive. Download or pack it again.`);
}
