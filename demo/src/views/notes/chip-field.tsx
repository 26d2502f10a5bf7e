import { type KeyboardEvent, type ReactNode, useEffect, useId, useRef, useState } from 'react';
import type { BoundField } from 'sixfold/react';
import { isSame, type Suggestion } from '../../notes/suggestions.js';
import { reportFailure } from '../../ui/notices.js';
import { Failure, IconButton } from './parts.js';

interface Props {
  label: string;
  placeholder: string;
  field: BoundField<string[], readonly string[]>;
  /** How one of the field's values is shown. Undefined while that is not known. */
  chipOf(value: string): { name: string; href?: string } | undefined;
  suggest(text: string): Promise<Suggestion[]>;
}

/** Leaves out what is in the set already, unless that is the very name typed: Enter must not take another then. */
async function suggestionsFor({ field, suggest }: Props, text: string): Promise<Suggestion[]> {
  return (await suggest(text)).filter(
    ({ value, name }) => !field.value?.includes(value) || isSame(name, text),
  );
}

/** A set of values, to which the user adds by typing a name and taking a suggestion. */
export function ChipField(props: Props): ReactNode {
  const { label, placeholder, field, chipOf } = props;
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const [text, setText] = useState('');
  const [isOpen, setOpen] = useState(false);
  const [offer, setOffer] = useState<{ text: string; suggestions: Suggestion[]; active: number }>();
  // A suggestion may arrive after further renders.
  const latest = useRef(props);
  useEffect(() => void (latest.current = props));

  useEffect(() => {
    if (!isOpen) return setOffer(undefined);
    let isCurrent = true;
    suggestionsFor(latest.current, text.trim()).then((suggestions) => {
      if (isCurrent) setOffer({ text, suggestions, active: text.trim() ? 0 : -1 });
    }, reportFailure);
    return () => void (isCurrent = false);
  }, [text, isOpen]);

  function add(suggestion: Suggestion | undefined): void {
    const { value: values = [], set } = latest.current.field;
    if (!suggestion || values.includes(suggestion.value)) return;
    suggestion.create?.().catch(reportFailure);
    set([...values, suggestion.value].sort());
  }

  function take(suggestion: Suggestion | undefined): void {
    // Enter may come before the suggestions for the last key do.
    if (suggestion) add(suggestion);
    else if (text.trim()) suggestionsFor(props, text.trim()).then(([first]) => add(first), reportFailure);
    setText('');
    setOpen(false);
  }

  function onKey(event: KeyboardEvent): void {
    if (event.nativeEvent.isComposing) return;
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === 'Enter') take(offer?.text === text ? offer.suggestions[offer.active] : undefined);
    else if (event.key === 'Escape') setOpen(false);
    else if (!move) return;
    else if (!offer) setOpen(true);
    else
      setOffer({
        ...offer,
        active: Math.max(0, Math.min(offer.suggestions.length - 1, offer.active + move)),
      });
    event.preventDefault();
  }

  function remove(value: string): void {
    field.set(field.value!.filter((other) => other !== value));
    input.current!.focus();
    setOpen(false);
  }

  const chips = (field.value ?? [])
    .flatMap((value) => {
      const chip = chipOf(value);
      return chip ? [{ value, ...chip }] : [];
    })
    .sort((a, b) => a.name.localeCompare(b.name));

  return (
    <div className="chip-field" role="group" aria-labelledby={`${id}-label`}>
      <label id={`${id}-label`} htmlFor={id}>
        {label}
      </label>
      <div>
        {chips.map(({ value, name, href }) => (
          <span className="chip" key={value}>
            <a href={href}>{name}</a>
            <IconButton name="close" label={`Remove ${name}`} onClick={() => remove(value)} />
          </span>
        ))}
        <div className="combobox">
          <input
            id={id}
            ref={input}
            role="combobox"
            aria-autocomplete="list"
            aria-expanded={Boolean(offer)}
            aria-controls={`${id}-list`}
            aria-activedescendant={offer && offer.active >= 0 ? `${id}-${offer.active}` : undefined}
            autoComplete="off"
            enterKeyHint="enter"
            placeholder={placeholder}
            value={text}
            onChange={({ target }) => (setText(target.value), setOpen(true))}
            onClick={() => setOpen(true)}
            onBlur={() => setOpen(false)}
            onKeyDown={onKey}
          />
          <ul id={`${id}-list`} role="listbox" aria-label="Suggestions" hidden={!offer?.suggestions.length}>
            {offer?.suggestions.map((suggestion, at) => (
              <li
                key={suggestion.value}
                id={`${id}-${at}`}
                role="option"
                aria-selected={at === offer.active}
                // The input keeps the focus, or the list would close before the click.
                onMouseDown={(event) => event.preventDefault()}
                onClick={() => take(suggestion)}
              >
                {suggestion.name} {suggestion.detail && <small>{suggestion.detail}</small>}
              </li>
            ))}
          </ul>
        </div>
        <Failure error={field.error} />
      </div>
    </div>
  );
}
