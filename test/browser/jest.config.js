import suite from '../../jest.config.js';

// These files are not named *.test.ts, so `npm test` leaves them out.
export default {
  ...suite,
  rootDir: '../..',
  testMatch: ['**/*.browser.ts'],
  maxWorkers: 2,
  testTimeout: 300_000,
};
