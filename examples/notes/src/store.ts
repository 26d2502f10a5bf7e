import { openStore } from 'sixfold';

export const store = await openStore('notes');
