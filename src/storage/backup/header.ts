/** The first frame of a backup. */
import { SixfoldError } from '../../errors/error.js';
import { FIRST_SERIALS, type NextSerials, SERIAL_MASK } from '../dictionary/ids.js';
import { FORMAT_VERSION } from '../records/head.js';
import { ByteReader } from '../runs/bytes.js';
import { INDEX_NAMES, TABLE_NAMES, type TableName } from '../tables/schema.js';
import { damaged } from './frames.js';

/** Of the order and meaning of the frames. The tables' own encoding has the version of the stored format. */
export const BACKUP_VERSION = 1;

export interface BackupHeader {
  readonly version: number;
  readonly format: number;
  readonly nextSerials: NextSerials;
  /** The tables whose leaves follow, in order, each with its number of entries. */
  readonly tables: readonly (readonly [name: TableName, size: number])[];
}

export const entriesOf = ({ tables }: BackupHeader): number =>
  tables.reduce((sum, [, size]) => sum + size, 0);

const isWithin = (value: unknown, low: number, high = Infinity): boolean =>
  Number.isSafeInteger(value) && (value as number) >= low && (value as number) <= high;

export function readHeader(content: Uint8Array): BackupHeader {
  let header: BackupHeader;
  try {
    header = { ...JSON.parse(new ByteReader(content).text()) };
  } catch {
    throw damaged('its header cannot be read');
  }
  if (isWithin(header.version, BACKUP_VERSION + 1) || isWithin(header.format, FORMAT_VERSION + 1)) {
    throw new SixfoldError(
      'FORMAT_VERSION',
      'The backup was made by a newer Sixfold. Nothing was changed. Update the app, and restore it then.',
    );
  }
  if (!isSound(header)) throw damaged('its header makes no sense');
  return header;
}

function isSound({ version, format, nextSerials, tables }: BackupHeader): boolean {
  if (!isWithin(version, 1) || !isWithin(format, 1) || !Array.isArray(nextSerials)) return false;
  const isTable = (table: unknown): boolean =>
    Array.isArray(table) && TABLE_NAMES.includes(table[0]) && isWithin(table[1], 1);
  if (!Array.isArray(tables) || !tables.every(isTable)) return false;
  const sizes = new Map<TableName, number>(tables);
  return (
    nextSerials.length === FIRST_SERIALS.length &&
    FIRST_SERIALS.every((first, kind) => isWithin(nextSerials[kind], first, SERIAL_MASK + 1)) &&
    sizes.size === tables.length &&
    INDEX_NAMES.every((name) => sizes.get(name) === sizes.get('SPOG'))
  );
}
