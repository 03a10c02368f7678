import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";

/** Opens itself when `opened` turns true, and never closes under the hands of someone who is typing in it. */
export function Disclosure(props: {
  summary: string;
  opened: boolean;
  children: JSX.Element | JSX.Element[];
}): JSX.Element {
  const details = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    if (props.opened && details.current) details.current.open = true;
  }, [props.opened]);
  return (
    <details ref={details}>
      <summary>{props.summary}</summary>
      {props.children}
    </details>
  );
}
