import { CirclePlus, ListFilter, type LucideIcon, TriangleAlert } from 'lucide-react';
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
    ],
  },
];
