import { loadBundle } from './launch.js';

loadBundle().serve();
