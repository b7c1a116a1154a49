// What a worker thread can be asked to do.
export { prove } from './certificate.js';
export { runIsland } from './island.js';
export { approachesOf } from '../families/catalogue.js';
export { sweep } from '../families/sweep.js';
