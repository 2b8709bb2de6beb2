import type { VNode } from 'preact';

interface NumberFieldProps {
  readonly label: string;
  readonly value?: number;
  readonly min?: number;
  readonly max?: number;
  readonly whole?: boolean;
  /** If given, the field may be left empty. */
  readonly placeholder?: string;
  onChange(value: number | undefined): void;
}

/** Passes on only what is valid, and says what is wrong with the rest. */
export function NumberField({ label, value, whole, onChange, ...limits }: NumberFieldProps): VNode {
  function commit(field: HTMLInputElement): void {
    if (field.reportValidity()) onChange(field.value === '' ? undefined : field.valueAsNumber);
  }
  return (
    <label class="field">
      {label}
      <input
        type="number"
        step={whole ? 1 : 'any'}
        required={limits.placeholder === undefined}
        defaultValue={value ?? ''}
        onChange={(event) => commit(event.currentTarget)}
        {...limits}
      />
    </label>
  );
}
