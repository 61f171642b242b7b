import { accessionRoutes } from './accession-routes.js';
import { availabilityRoutes } from './availability-routes.js';
import { bulkRoutes } from './bulk-routes.js';
import { deaccessionRoutes } from './deaccession-routes.js';
import { requestRoutes } from './request-routes.js';
import type { Route } from './route.js';
import { searchRoutes } from './search-routes.js';

export const ROUTES: Route[] = [
  ...requestRoutes,
  ...bulkRoutes,
  ...availabilityRoutes,
  ...searchRoutes,
  ...accessionRoutes,
  ...deaccessionRoutes,
];
