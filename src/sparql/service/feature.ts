/** Asking another endpoint. Only `SERVICE` and sync need it, and they need the network anyway. */
export { fetcherOf } from '../../engine/fetcher.js';
export { countSolutions, queryService, readAnswer } from './query-service.js';
