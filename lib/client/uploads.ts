import type { UploadsRequest } from "../api/requests.ts";
import type { Uploads } from "../api/responses.ts";
import { quote } from "../errors.ts";
import { ApiError, send, type TransportSettings } from "./transport.ts";

/** A browser's `File` is one as it is. */
export type UploadFile = { name: string; data: string | Uint8Array | Blob } | (Blob & { name: string });

export interface UploadSettings {
  onProgress?: (done: number, total: number) => void;
  signal?: AbortSignal;
}

/** Links are asked for in small groups, so that they do not expire while earlier files are on their way. */
const GROUP_FILES = 100;
const GROUP_BYTES = 32_000_000;
const PARALLEL_UPLOADS = 6;

/** Sends the files to presigned links, and returns the input that names each. */
export async function uploadFiles(
  files: readonly UploadFile[],
  createLinks: (request: UploadsRequest) => Promise<Uploads>,
  settings: UploadSettings & TransportSettings,
): Promise<{ upload: string; name: string }[]> {
  const blobs = files.map(blobOf);
  const sources: { upload: string; name: string }[] = [];
  let done = 0;
  while (sources.length < files.length) {
    const group = nextGroup(blobs, sources.length);
    const { uploads } = await createLinks({ files: group.map(({ size }) => ({ sizeBytes: size })) });
    const waiting = uploads.entries();
    const work = async (): Promise<void> => {
      for (const [i, link] of waiting) {
        await put(link, group[i], settings);
        done++;
        settings.onProgress?.(done, files.length);
      }
    };
    await Promise.all(Array.from({ length: PARALLEL_UPLOADS }, work));
    for (const { id } of uploads) sources.push({ upload: id, name: files[sources.length].name.slice(-255) });
  }
  return sources;
}

function blobOf(file: UploadFile): Blob {
  const data = "data" in file ? file.data : file;
  if (data instanceof Blob) return data;
  // A Blob takes any other value too, as text such as "[object Object]".
  if (typeof data === "string" || ArrayBuffer.isView(data) || (data as unknown) instanceof ArrayBuffer) {
    return new Blob([data as BlobPart]);
  }
  throw new TypeError(`The upload ${quote(String(file.name))} has no content. Give "data" as text, bytes or a Blob.`);
}

function nextGroup(blobs: readonly Blob[], from: number): Blob[] {
  let bytes = 0;
  return blobs.slice(from, from + GROUP_FILES).filter((blob, i) => {
    bytes += blob.size;
    return i === 0 || bytes <= GROUP_BYTES;
  });
}

async function put(
  { url, method, headers }: Uploads["uploads"][number],
  body: Blob,
  settings: UploadSettings & TransportSettings,
): Promise<void> {
  try {
    const typed = { "content-type": "application/octet-stream", ...headers };
    await (await send(url, { method, headers: typed, body, signal: settings.signal }, settings)).arrayBuffer();
  } catch (error) {
    // An earlier try arrived, and only its answer was lost.
    if (!(error instanceof ApiError && error.status === 412)) throw error;
  }
}
