import { useEffect, useState } from "preact/hooks";

/** The delay for what loads again as someone types. */
export const TYPING_PAUSE_MS = 300;

export interface Loaded<T> {
  value?: T;
  error?: Error;
  busy: boolean;
}

/** Loads again when `key` changes, after `delayMs` without another change. A stale answer is never shown. */
export function useLoaded<T>(key: string, load: (signal: AbortSignal) => Promise<T>, delayMs = 0): Loaded<T> {
  const [state, setState] = useState<{ key: string; value?: T; error?: Error }>();
  useEffect(() => {
    const controller = new AbortController();
    const settle = (outcome: { value?: T; error?: Error }): void => {
      if (!controller.signal.aborted) setState({ key, ...outcome });
    };
    const start = async (): Promise<void> => {
      try {
        settle({ value: await load(controller.signal) });
      } catch (error) {
        settle({ error: error as Error });
      }
    };
    const timer = setTimeout(start, delayMs);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [key]);
  return state?.key === key ? { value: state.value, error: state.error, busy: false } : { busy: true };
}

export interface Action {
  busy: boolean;
  error?: Error;
  run(work: () => Promise<unknown>): void;
  clear(): void;
}

/** Something that a button starts. */
export function useAction(): Action {
  const [state, setState] = useState<{ busy: boolean; error?: Error }>({ busy: false });
  return {
    ...state,
    run(work) {
      setState({ busy: true });
      work().then(
        () => setState({ busy: false }),
        (error: Error) => setState({ busy: false, error }),
      );
    },
    clear: () => setState(({ busy }) => ({ busy })),
  };
}

/** The parts of the address after `#/`. */
export function useRoute(): string[] {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = (): void => setHash(location.hash);
    addEventListener("hashchange", follow);
    follow();
    return () => removeEventListener("hashchange", follow);
  }, []);
  return hash.split("/").slice(1).filter(Boolean);
}
