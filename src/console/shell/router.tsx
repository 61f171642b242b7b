import { Lock, MapPinOff } from 'lucide-react';
import { createBrowserRouter, Navigate } from 'react-router';
import { type PageEntry, SECTIONS } from '../pages/index.js';
import { SignInPage } from '../pages/sign-in/page.js';
import { Page, Panel } from '../ui/page.js';
import { Empty, Failure } from '../ui/states.js';
import { SignedIn } from './signed-in.js';
import { useViewer } from './viewer.js';

const PAGES = SECTIONS.flatMap(({ pages }) => pages);

function NotAllowed() {
  return (
    <Page title="Not allowed">
      <Panel>
        <Empty icon={Lock} title="Your roles do not include this page">
          An administrator at your institution can change your roles.
        </Empty>
      </Panel>
    </Page>
  );
}

function NotFound() {
  return (
    <Page title="Page not found">
      <Panel>
        <Empty icon={MapPinOff} title="There is no page at this address">
          Check the address, or choose a page from the menu.
        </Empty>
      </Panel>
    </Page>
  );
}

/** Most often the gateway was upgraded, and the file of a page has a new name. */
function Crashed() {
  return <Failure message="The console may have been updated." retry={() => location.reload()} />;
}

/** A courtesy only: the gateway checks every operation itself. */
function Guarded({ page: { isFor, Content } }: { page: PageEntry }) {
  return isFor(useViewer()) ? <Content /> : <NotAllowed />;
}

function Home() {
  const viewer = useViewer();
  const first = PAGES.find(({ link, isFor }) => link && isFor(viewer));
  return first ? <Navigate to={first.path} replace /> : <NotAllowed />;
}

const routes = [
  { index: true, element: <Home /> },
  ...PAGES.map((page) => ({ path: page.path, element: <Guarded page={page} /> })),
  { path: '*', element: <NotFound /> },
];

export const router = createBrowserRouter(
  [
    { path: '/sign-in', element: <SignInPage /> },
    { element: <SignedIn />, children: [{ errorElement: <Crashed />, children: routes }] },
  ],
  { basename: import.meta.env.BASE_URL.replace(/\/$/, '') },
);
