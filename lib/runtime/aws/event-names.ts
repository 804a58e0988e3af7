/** The names that the functions' events and the rules that match them must agree on. */

export const EVENT_SOURCE = 'frontier-sweep';

export const EVENT_TYPES = { completed: 'Run Completed', failed: 'Run Failed', stale: 'Data Stale' } as const;
