/** Fits the judges in turn, each on what the one before it says. */
import { scoreLabels } from '../../bench/validate/score.mjs';
import { mean } from '../../dist/numeric/statistics.js';
import { logOddsOf } from '../../dist/segmentation/confidence/perceptron.js';
import { standingsOf } from '../../dist/segmentation/confidence/standing.js';
import { LEAST_DIAMETER } from '../../dist/segmentation/min-diameter.js';
import { outlinesOf } from '../../dist/segmentation/network/segment.js';
import { fitPerceptron } from './fit-perceptron.mjs';

const PROPOSAL_JUDGE = { hiddenUnits: 32, ridge: 0.00015, steps: 20000 };
const GRAIN_STARTS = 4;
const FOLDS = 2;
const IMAGE_JUDGE = { hiddenUnits: 0, ridge: 0.01, steps: 4000 };
/** A match needs an overlap above a half. Outlines move a little afterwards, so the target rises gradually. */
const ramp = (value, from, to) => Math.max(0, Math.min(1, (value - from) / (to - from)));

const matches = (overlap) => ramp(overlap, 0.42, 0.62);

/** `targetOf` takes a proposal's overlap with the truth, and gives null to leave it out. */
function fitOnProposals(samples, groupsOf, targetOf, starts = 1) {
  const examples = samples
    .flatMap((sample) => {
      // An image of a thousand grains counts for more than one of ten, but not a hundred times more.
      const weight = sample.weight / (sample.trueCount + 5) ** 0.75;
      return groupsOf(sample.survey.proposals).map((groups, i) => ({
        groups,
        weight,
        target: sample.overlaps[i] === null ? null : targetOf(sample.overlaps[i]),
      }));
    })
    .filter(({ target }) => target !== null);
  const names = examples[0].groups.flatMap(Object.keys).filter((name) => name !== 'polarity');
  return fitPerceptron(examples, { names, starts, ...PROPOSAL_JUDGE });
}

function giveMerits(samples, alone) {
  for (const { survey } of samples)
    for (const each of survey.proposals) each.merit = logOddsOf(alone, each.evidence);
}

function fitProposalJudges(samples) {
  const alone = fitOnProposals(samples, (proposals) => proposals.map(({ evidence }) => [evidence]), matches);
  giveMerits(samples, alone);
  const standings = new Map(samples.map(({ survey }) => [survey.proposals, standingsOf(survey.proposals)]));
  const standingOf = (proposals) => standings.get(proposals);
  const fits = (overlap) => (overlap > 0.4 ? ramp(overlap, 0.5, 1) : null);
  return {
    alone,
    grain: fitOnProposals(samples, standingOf, matches, GRAIN_STARTS),
    fit: fitOnProposals(samples, standingOf, fits),
  };
}

function scored(sample, judges) {
  const options = { channel: 'grey', outline: 'auto', minDiameter: LEAST_DIAMETER };
  const outlines = outlinesOf(sample.micrograph, sample.survey, judges, options);
  return { ...sample, outlines, ...scoreLabels(sample.truth.grey, outlines.labels.data) };
}

/**
 * Where an edge is not clear, people outline about this many pixels outside granulo: a rough range over the real
 * calibration sets, though not the metal powders. Few have small grains, in which it counts most, so drawn ones stand in.
 */
const PEOPLES_MARGINS = [0.1, 0.45, 0.8];

/** The chance that D50 is within 10% of the one from people's outlines. */
function closeness({ set, d50Error, outlines: { doubts } }) {
  const margins = set === 'drawn' ? PEOPLES_MARGINS : [0];
  return mean(
    margins.map((margin) => ramp(Math.abs(d50Error - 2 * margin * doubts.looseness), 0.13, 0.07) || 0),
  );
}

function fitImageJudge(scores) {
  const examples = scores
    .filter(({ outlines }) => outlines.doubts)
    .map((score) => ({ groups: [score.outlines.doubts], weight: score.weight, target: closeness(score) }));
  return fitPerceptron(examples, { names: Object.keys(examples[0].groups[0]), ...IMAGE_JUDGE });
}

/** All the judges, and each sample's score. The judge of images learns from outlines whose own judges had not seen them. */
export function fitJudges(samples) {
  const foldOf = (index) => Math.floor(index / 2) % FOLDS;
  const scores = Array.from({ length: FOLDS }, (_, fold) => {
    const judges = fitProposalJudges(samples.filter((_, index) => foldOf(index) !== fold));
    const own = samples.filter((_, index) => foldOf(index) === fold);
    giveMerits(own, judges.alone);
    return own.map((sample) => scored(sample, judges));
  }).flat();
  return { judges: { ...fitProposalJudges(samples), image: fitImageJudge(scores) }, scores };
}
