import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { type Account, forgetKey } from "./account.ts";
import { useRoute } from "./hooks.ts";
import { BatchPage } from "./pages/batch.tsx";
import { BatchesPage } from "./pages/batches.tsx";
import { EvaluatePage } from "./pages/evaluate.tsx";
import { ResultPage } from "./pages/result.tsx";
import { SignInPage } from "./pages/sign-in.tsx";
import { StudiesPage } from "./pages/studies.tsx";
import { UsagePage } from "./pages/usage.tsx";

const SECTIONS = { studies: "Studies", batches: "Batches", usage: "Usage" };

export function App(): JSX.Element {
  const [account, setAccount] = useState<Account>();
  const route = useRoute();
  const place = route.join("/");
  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    // A new page is read, and tabbed through, from its top.
    if (account) main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [place, account]);
  const signOut = (): void => {
    forgetKey();
    setAccount(undefined);
  };
  return (
    <>
      <header class="bar">
        <strong>Wattworth</strong>
        {account && (
          <>
            <nav aria-label="Main">
              {Object.entries(SECTIONS).map(([name, label]) => (
                <a key={name} href={`#/${name}`} aria-current={(route[0] ?? "studies") === name ? "page" : undefined}>
                  {label}
                </a>
              ))}
            </nav>
            <button type="button" class="plain" onClick={signOut}>
              Sign out of {account.catalog.tenant.name}
            </button>
          </>
        )}
      </header>
      <main ref={main} tabIndex={-1}>
        {account ? <Page key={place} account={account} route={route} /> : <SignInPage onSignedIn={setAccount} />}
      </main>
    </>
  );
}

function Page({ account, route: [section, id, index] }: { account: Account; route: string[] }): JSX.Element {
  const study = account.catalog.studies.find(({ name }) => name === id);
  if (section === "studies" && study) return <EvaluatePage account={account} study={study} />;
  if (section === "batches" && index) return <ResultPage account={account} id={id} index={Number(index)} />;
  if (section === "batches") return id ? <BatchPage account={account} id={id} /> : <BatchesPage account={account} />;
  return section === "usage" ? <UsagePage account={account} /> : <StudiesPage account={account} />;
}
