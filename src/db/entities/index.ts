export * from './access.js';
export * from './bulk.js';
export * from './catalog.js';
export * from './consortium.js';
export * from './jobs.js';
export * from './requests.js';
export * from './submissions.js';
export * from './workflow.js';
