import { scoreGuess } from '../support/guess-score.js';

console.log(JSON.stringify([false, true].map(scoreGuess)));
