import type { FrameLocator, Locator, Page } from 'playwright-core';
import { expect } from 'vitest';
import { PATIENCE } from './chromium.ts';

type Views = Page | FrameLocator;

export const eventually = <T>(read: () => T | Promise<T>) => expect.poll(read, { timeout: PATIENCE });

/** Waits until the text of these elements, taken together, has this part. */
export const shows = (elements: Locator, part: string | RegExp) =>
  eventually(async () => (await elements.allTextContents()).join('\n').replaceAll('\u00a0', ' ')).toMatch(part);

export const openTab = (views: Views, name: string) => views.getByRole('tab', { name, exact: true }).click();

export const pane = (views: Views, name: string) => views.getByRole('region', { name, exact: true });

/** Drawings take no pointer events, so a click goes through the shape to the surface behind it. */
export const clickShape = (shape: Locator) => shape.click({ force: true });

export const label = (drawing: Locator, text: string) =>
  drawing.locator('svg.drawing').getByText(text, { exact: true });

/** How many marks a drawing shows as selected. */
export const selectedIn = async (drawing: Locator) =>
  ((await drawing.locator('path.selected').getAttribute('d')) ?? '').split('z').length - 1;
