/** What a worker can run. Each job loads on first use, so that a search does not wait for the parser. */
export const JOBS = {
  search: async () => (await import('./search-job.ts')).searchJob,
};
