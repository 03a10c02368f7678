import type { JSX } from "preact";

export function Fault({ error, id }: { error: Error | string | undefined; id?: string }): JSX.Element | null {
  return error ? (
    <p class="fault" role="alert" id={id}>
      {typeof error === "string" ? error : error.message}
    </p>
  ) : null;
}

export function Notices({ messages }: { messages: readonly string[] | undefined }): JSX.Element {
  return (
    <>
      {messages?.map((message) => (
        <p key={message} class="notice">
          {message}
        </p>
      ))}
    </>
  );
}
