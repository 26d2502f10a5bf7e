/** The TypeScript types that follow from a layout. */
import type { Matcher } from '../matchers/matcher.js';
import type { Field, Layout, Self } from './definition.js';
import type { ValuesByType, ValueType } from './values.js';

type Flat<T> = { [Name in keyof T]: T[Name] } & {};

type NamesOf<L extends Layout, Kind> = {
  [Name in keyof L['fields']]: L['fields'][Name]['kind'] extends Kind ? Name : never;
}[keyof L['fields']];

type ContentOf<F> = F extends Field ? F['content'] : Self;
type Plain<Held> = Held extends ValueType ? ValuesByType[Held] : string;
type Read<Held> = Held extends Layout ? Infer<Held> : Plain<Held>;
type Written<Held> = Held extends Layout ? InferInput<Held> : Plain<Held>;
type Sought<Held> = Held extends Layout ? Criteria<Held> : Plain<Held> | Matcher;

/** The objects that a layout reads. */
export type Infer<L extends Layout> = Flat<
  { [Name in NamesOf<L, 'self' | 'required'>]: Read<ContentOf<L['fields'][Name]>> } & {
    [Name in NamesOf<L, 'optional'>]?: Read<ContentOf<L['fields'][Name]>>;
  } & { [Name in NamesOf<L, 'multiple'>]: Read<ContentOf<L['fields'][Name]>>[] }
>;

/** The objects that a layout writes: as `Infer`, but a `multiple` field may be left out. */
export type InferInput<L extends Layout> = Flat<
  { [Name in NamesOf<L, 'self' | 'required'>]: Written<ContentOf<L['fields'][Name]>> } & {
    [Name in NamesOf<L, 'optional'>]?: Written<ContentOf<L['fields'][Name]>> | undefined;
  } & { [Name in NamesOf<L, 'multiple'>]?: readonly Written<ContentOf<L['fields'][Name]>>[] | undefined }
>;

/** What `where` takes: for any of the fields a value, a matcher, or `null` for no value. */
export type Criteria<L extends Layout> = {
  -readonly [Name in keyof L['fields']]?:
    | Sought<ContentOf<L['fields'][Name]>>
    | (L['fields'][Name]['kind'] extends 'optional' | 'multiple' ? null : never);
};
