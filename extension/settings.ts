import { workspace } from 'vscode';
import { DEFAULT_SETTINGS, type Settings } from '../server/protocol.ts';

/** Milliseconds of quiet after an edit before the views and the preview follow it. */
export const FOLLOW_DELAY = 200;

export const setting = <Name extends keyof Settings>(name: Name): Settings[Name] =>
  workspace.getConfiguration('takt').get(name, DEFAULT_SETTINGS[name]);
