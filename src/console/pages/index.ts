import {
  CalendarClock,
  ChartColumn,
  CirclePlus,
  FileSpreadsheet,
  FileWarning,
  FlaskConical,
  KeyRound,
  Layers,
  LibraryBig,
  ListFilter,
  type LucideIcon,
  PackagePlus,
  ShieldCheck,
  TriangleAlert,
  Users,
} from 'lucide-react';
import { type ComponentType, lazy } from 'react';
import type { Permission } from '../generated/operations.js';
import type { Viewer } from '../shell/viewer.js';

export interface PageEntry {
  path: string;
  /** Its entry in the menu, if it has one. */
  link?: { label: string; icon: LucideIcon };
  isFor: (viewer: Viewer) => boolean;
  Content: ComponentType;
}

const holdersOf = (permission: Permission) => (viewer: Viewer) => viewer.may(permission);

/** Every page behind sign-in: the menu and the routes are both made from this list. */
export const SECTIONS: { title: string; pages: PageEntry[] }[] = [
  {
    title: 'Circulation',
    pages: [
      {
        path: '/overview',
        link: { label: 'Overview', icon: ChartColumn },
        isFor: holdersOf('SEARCH'),
        Content: lazy(() => import('./overview/page.js')),
      },
      {
        path: '/new-request',
        link: { label: 'Create a request', icon: CirclePlus },
        isFor: holdersOf('PLACE_REQUESTS'),
        Content: lazy(() => import('./create-request/page.js')),
      },
      {
        path: '/requests',
        link: { label: 'Find requests', icon: ListFilter },
        isFor: holdersOf('SEARCH'),
        Content: lazy(() => import('./find-requests/page.js')),
      },
      {
        path: '/requests/:id',
        isFor: holdersOf('SEARCH'),
        Content: lazy(() => import('./request/page.js')),
      },
      {
        path: '/attention',
        link: { label: 'Needs attention', icon: TriangleAlert },
        isFor: holdersOf('SEARCH'),
        Content: lazy(() => import('./attention/page.js')),
      },
      {
        path: '/bulk',
        link: { label: 'Bulk requests', icon: Layers },
        isFor: holdersOf('BULK_REQUESTS'),
        Content: lazy(() => import('./bulk-requests/page.js')),
      },
      {
        path: '/bulk/new',
        isFor: holdersOf('BULK_REQUESTS'),
        Content: lazy(() => import('./new-bulk-request/page.js')),
      },
      {
        path: '/bulk/:id',
        isFor: holdersOf('BULK_REQUESTS'),
        Content: lazy(() => import('./bulk-request/page.js')),
      },
    ],
  },
  {
    title: 'Collection',
    pages: [
      {
        path: '/collection',
        link: { label: 'Search', icon: LibraryBig },
        isFor: holdersOf('SEARCH'),
        Content: lazy(() => import('./collection/page.js')),
      },
      {
        path: '/collection/:barcode',
        isFor: holdersOf('SEARCH'),
        Content: lazy(() => import('./item/page.js')),
      },
      {
        path: '/accession',
        link: { label: 'Accession', icon: PackagePlus },
        isFor: holdersOf('ACCESSION'),
        Content: lazy(() => import('./accession/page.js')),
      },
      {
        path: '/incomplete',
        link: { label: 'Incomplete records', icon: FileWarning },
        isFor: holdersOf('SEARCH'),
        Content: lazy(() => import('./incomplete/page.js')),
      },
    ],
  },
  {
    title: 'Administration',
    pages: [
      {
        path: '/reports',
        link: { label: 'Reports', icon: FileSpreadsheet },
        isFor: holdersOf('VIEW_REPORTS'),
        Content: lazy(() => import('./reports/page.js')),
      },
      {
        path: '/jobs',
        link: { label: 'Jobs', icon: CalendarClock },
        isFor: holdersOf('MANAGE_JOBS'),
        Content: lazy(() => import('./jobs/page.js')),
      },
      {
        path: '/jobs/:name',
        isFor: holdersOf('MANAGE_JOBS'),
        Content: lazy(() => import('./job/page.js')),
      },
      {
        path: '/users',
        link: { label: 'Users', icon: Users },
        isFor: holdersOf('MANAGE_USERS'),
        Content: lazy(() => import('./users/page.js')),
      },
      {
        path: '/api-keys',
        link: { label: 'API keys', icon: KeyRound },
        isFor: holdersOf('MANAGE_USERS'),
        Content: lazy(() => import('./api-keys/page.js')),
      },
      {
        path: '/roles',
        link: { label: 'Roles', icon: ShieldCheck },
        isFor: holdersOf('MANAGE_USERS'),
        Content: lazy(() => import('./roles/page.js')),
      },
    ],
  },
  {
    title: 'Demo',
    pages: [
      {
        path: '/sandbox',
        link: { label: 'Sandbox', icon: FlaskConical },
        isFor: ({ isDemo, may }) => isDemo && may('REFILE'),
        Content: lazy(() => import('./sandbox/page.js')),
      },
    ],
  },
];
