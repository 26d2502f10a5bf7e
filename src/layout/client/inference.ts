/** The TypeScript types that follow from a layout. */
import type { Matcher } from '../../matchers/matcher.js';
import type { Field, Layout, Plain, Self } from './definition.js';

type Flat<T> = { [Name in keyof T]: T[Name] } & {};

type KindOf<F extends Self | Field> = F extends { default: unknown } ? 'defaulted' : F['kind'];
type Plural = 'multiple' | 'list' | 'inverse';

type NamesOf<L extends Layout, Kind> = {
  [Name in keyof L['fields']]: KindOf<L['fields'][Name]> extends Kind ? Name : never;
}[keyof L['fields']];

type ContentOf<F> = F extends Field ? F['content'] : Self;
type Read<Held> = Held extends Layout ? Infer<Held> : Plain<Held>;
type Written<Held> = Held extends Layout ? InferInput<Held> : Plain<Held>;
type Sought<Held> = Held extends Layout ? Criteria<Held> : Plain<Held> | Matcher;

/** `Infer<typeof Note>` is the type of the objects that the layout `Note` reads. */
export type Infer<L extends Layout> = Flat<
  { [Name in NamesOf<L, 'self' | 'required' | 'defaulted'>]: Read<ContentOf<L['fields'][Name]>> } & {
    [Name in NamesOf<L, 'optional'>]?: Read<ContentOf<L['fields'][Name]>>;
  } & { [Name in NamesOf<L, Plural>]: Read<ContentOf<L['fields'][Name]>>[] }
>;

/**
 * The type of the objects that a layout writes. It is like `Infer`, but arrays and fields with a default may be left
 * out.
 */
export type InferInput<L extends Layout> = Flat<
  { [Name in NamesOf<L, 'self' | 'required'>]: Written<ContentOf<L['fields'][Name]>> } & {
    [Name in NamesOf<L, 'optional' | 'defaulted'>]?: Written<ContentOf<L['fields'][Name]>> | undefined;
  } & { [Name in NamesOf<L, Plural>]?: readonly Written<ContentOf<L['fields'][Name]>>[] | undefined }
>;

/** What `update` takes: for any of the fields a new value, or `null` to clear one that is not required. */
export type Changes<L extends Layout> = {
  -readonly [Name in keyof L['fields']]?:
    | (L['fields'][Name]['kind'] extends Plural
        ? readonly Written<ContentOf<L['fields'][Name]>>[]
        : Written<ContentOf<L['fields'][Name]>>)
    | (L['fields'][Name]['kind'] extends 'self' | 'required' ? never : null)
    | undefined;
};

/** What `where` takes: for any of the fields a value, a matcher, or `null` for no value. */
export type Criteria<L extends Layout> = {
  -readonly [Name in keyof L['fields']]?:
    | Sought<ContentOf<L['fields'][Name]>>
    | (KindOf<L['fields'][Name]> extends 'optional' | Plural ? null : never);
};

/** What `orderBy` takes: the fields that hold one plain value. */
export type OrderField<L extends Layout> = {
  [Name in keyof L['fields']]: L['fields'][Name]['kind'] extends Plural
    ? never
    : ContentOf<L['fields'][Name]> extends Layout
      ? never
      : Name;
}[keyof L['fields']];
