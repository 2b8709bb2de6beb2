import { DEFAULT_SETTINGS, type Settings } from './protocol.ts';

/** What an editor sent, with the default in place of each value that is missing or unusable. */
export function settingsFrom(sent: unknown): Settings {
  const given = (sent ?? {}) as Record<string, unknown>;
  const entries = Object.entries(DEFAULT_SETTINGS).map(([name, fallback]) => {
    const value = given[name];
    const usable = typeof value === typeof fallback && (typeof value !== 'number' || value > 0);
    return [name, usable ? value : fallback];
  });
  return Object.fromEntries(entries) as Settings;
}
