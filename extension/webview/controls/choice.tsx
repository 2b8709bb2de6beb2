import type { VNode } from 'preact';

interface ChoiceProps<T extends string> {
  readonly label: string;
  readonly options: readonly T[];
  readonly value: T;
  /** `tabs` switch the whole view, and `segments` one setting of it. */
  readonly look?: 'tabs' | 'segments';
  onChange(value: NoInfer<T>): void;
}

/** A row of buttons of which one is chosen. The arrow keys move along it. */
export function Choice<T extends string>({
  label,
  options,
  value,
  look = 'segments',
  onChange,
}: ChoiceProps<T>): VNode {
  function onKeyDown(event: KeyboardEvent): void {
    const step = Number(event.key === 'ArrowRight') - Number(event.key === 'ArrowLeft');
    if (step === 0) return;
    const next = (options.indexOf(value) + step + options.length) % options.length;
    onChange(options[next]);
    ((event.currentTarget as HTMLElement).children[next] as HTMLElement).focus();
  }
  return (
    <div class={look} role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {options.map((option) => (
        <button
          key={option}
          type="button"
          role="tab"
          aria-selected={option === value}
          tabIndex={option === value ? 0 : -1}
          onClick={() => onChange(option)}
        >
          {option}
        </button>
      ))}
    </div>
  );
}
