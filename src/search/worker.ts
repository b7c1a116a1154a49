// What a worker thread can be asked to do.
export { proveCheapest } from './certificate.js';
export { runIsland } from './island.js';
export { topologiesOf } from '../families/catalogue.js';
export { sweep } from '../families/sweep.js';
