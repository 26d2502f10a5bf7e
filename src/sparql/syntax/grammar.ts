/** Traqula's grammar of SPARQL 1.2, with the rules replaced that lose input or fail on much of it. */
import { ParserBuilder } from '@traqula/core';
import { sparql12ParserBuilder } from '@traqula/parser-sparql-1-2';
import { expressionRule, PRECEDENCE_RULES } from './expression-rule.js';
import { type Rule, ruleNamed } from './rule.js';
import { TYPE_NAMED } from './tokens.js';
import type * as Tree from './tree.js';

/** Keeps the colons in a local name. The original cuts `ex:a:b` down to `ex:a`. */
const prefixedName: Rule = {
  name: 'prefixedName',
  impl:
    ({ ACTION, CONSUME, OR }) =>
    (context) => {
      const token = OR([
        { ALT: () => CONSUME(TYPE_NAMED.PNameLn) },
        { ALT: () => CONSUME(TYPE_NAMED.PNameNs) },
      ]);
      return ACTION(() => {
        const { astFactory } = context;
        const { image } = token;
        const colon = image.indexOf(':');
        return astFactory.termNamed(
          astFactory.sourceLocation(token),
          image.slice(colon + 1),
          image.slice(0, colon),
        );
      });
    },
};

/** The original spreads all the triples into the arguments of one call, which the stack has to hold. */
function triplesTemplate(name: string): Rule {
  const triplesSameSubject = ruleNamed<Tree.BasicGraphPattern>('triplesSameSubject');
  return {
    name,
    impl:
      ({ ACTION, AT_LEAST_ONE, CONSUME, OPTION, SUBRULE }) =>
      (context) => {
        const statements: Tree.BasicGraphPattern[] = [];
        let separated = true;
        AT_LEAST_ONE({
          GATE: () => separated,
          DEF: () => {
            statements.push(SUBRULE(triplesSameSubject));
            separated = OPTION(() => CONSUME(TYPE_NAMED.Dot)) !== undefined;
          },
        });
        return ACTION(() =>
          context.astFactory.patternBgp(statements.flat() as never, context.astFactory.gen()),
        );
      },
  };
}

/** The original spreads the objects of one predicate likewise. */
function propertyListNotEmpty(): Rule<unknown, [subject: unknown]> {
  const verb = ruleNamed('verb');
  const objectList = ruleNamed<unknown[], [subject: unknown, predicate: unknown]>('objectList');
  return {
    name: 'propertyListNotEmpty',
    impl:
      ({ AT_LEAST_ONE, CONSUME, MANY, SUBRULE }) =>
      (_, subject) => {
        const lists: unknown[][] = [];
        let separated = true;
        AT_LEAST_ONE({
          GATE: () => separated,
          DEF: () => {
            lists.push(SUBRULE(objectList, subject, SUBRULE(verb)));
            separated = false;
            MANY(() => {
              CONSUME(TYPE_NAMED.Semi);
              separated = true;
            });
          },
        });
        return lists.flat();
      },
  };
}

/** Translation checks the rules of scope, so Traqula's checks are off, save the one on the length of a VALUES row. */
function inlineDataFull(): Rule {
  const { name, impl } = ruleNamed('inlineDataFull');
  return { name, impl: (steps) => (context) => impl(steps)({ ...context, skipValidation: false }) };
}

export function createGrammar(): object {
  const grammar = ParserBuilder.create(sparql12ParserBuilder);
  const replacements = [
    prefixedName,
    triplesTemplate('triplesTemplate'),
    triplesTemplate('constructTriples'),
    propertyListNotEmpty(),
    inlineDataFull(),
    expressionRule(),
  ];
  for (const rule of replacements) grammar.patchRule(rule as never);
  return grammar.deleteMany(...(PRECEDENCE_RULES as never[]));
}
