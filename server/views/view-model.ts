import type { SourceRange } from '../../synthesis/source-range.ts';

/** What a simulation is fed. The same signal goes to every input, but for noise, which differs. */
export type Stimulus =
  | {
      readonly kind: 'impulse' | 'step' | 'sine' | 'noise';
      readonly samples: number;
      /** By default, half of each input's full scale, or 1 if that is less. */
      readonly amplitude?: number;
      /** Of the sine, in cycles a sample. */
      readonly frequency?: number;
    }
  /** The first `samples` of a CSV or WAV file. */
  | { readonly kind: 'file'; readonly samples: number; readonly uri: string };

export interface ScheduleView {
  readonly name: string;
  readonly range?: SourceRange;
}
export interface PipelineView {
  readonly name: string;
}
export interface SimulationView {
  readonly name: string;
}
export interface TradeOffsView {
  readonly name: string;
}
