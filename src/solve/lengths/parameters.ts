// Every value that tunes the search for jobs with lengths, with its reason. None can make an answer
// false: they trade time against the gap. Work is counted in steps of a few nanoseconds, never
// timed, so that one input has one answer on any machine.

// The work for a whole feed. Each component gets a share by its number of jobs.

/** For proofs on one machine without releases: about 4 s, which proves most feeds of 50,000 jobs. */
export const EXACT_STEPS = 3e8;
/** For the prices and the local search: a few tenths of a second each. More gains under 0.1%. */
export const PRICE_STEPS = 4e7;
export const SEARCH_STEPS = 6e7;
/** The local search gets this many more for each job, so that a long feed is not left without. */
export const SEARCH_STEPS_PER_JOB = 60;
/** Unless the gap is narrower than this. There they took a fifth of the time, and gained 0.01%. */
export const NARROW_GAP = 0.003;
/** Where the gap is still wider than this, both get so many times their steps again. */
export const WIDE_GAP = 0.02;
export const WIDE_GAP_EFFORT = 6;
/** All the machine counts of a capacity curve together get the steps of this many runs. */
export const RUNS_PER_CURVE = 4;

/** From so many jobs on, the search begins from `shed` alone, since each replay costs as much as it does. */
export const LONG_FEED = 200_000;

// Components of a few jobs.

/** Subsets of this many jobs take a millisecond, and each job more takes three times as long. */
export const FEW_JOBS = 12;
/** Enough for 3,000 such components, and so many more for each job. */
export const FEW_JOBS_STEPS = 1e9;
export const FEW_JOBS_STEPS_PER_JOB = 500;

// One machine without releases.

/** The widths of the beams that find a good answer, which lets the full search prune. */
export const NARROW_BEAM = 16;
export const MIDDLING_BEAM = 128;
export const WIDE_BEAM = 1024;
/** In a beam, straying from the relaxation's time costs this share of that time's price. */
export const STRAYING = 0.3;
/** The share of the steps for the search from the back, which learns most in its first few jobs. */
export const BACKWARD_SHARE = 0.02;
/** The most choices remembered, and the most states at once. They bound the memory. */
export const LONGEST_TRAIL = 1 << 24;
export const MOST_STATES = 1 << 21;
/** The bound by count solves the relaxation once a round, so it is for components up to this size. */
export const MOST_TO_COUNT = 200_000;
export const COUNT_ROUNDS = 24;
/** Each swap goes over all the jobs, and the first few fill nearly all that a beam has left. */
export const MOST_SWAPS = 4;

// The prices.

/** How many cells an average window is cut into, at most. Finer ones cost more than they gain. */
export const CELLS_PER_WINDOW = 24;
/** Too few rounds do not pay for setting up, and more than the most find little. */
export const LEAST_ROUNDS = 12;
export const MOST_ROUNDS = 150;
/** The first round moves a price by this share of itself, and later ones by ever less. */
export const FIRST_PRICE_STEP = 0.3;
/** A price of 0 moves as if it were this share of the mean density, or it could never rise. */
export const PRICE_FLOOR = 0.05;
/** Jobs flock to whichever cell is cheapest, so a cell's excess is capped, and averaged over rounds. */
export const MOST_EXCESS = 3;
export const MOMENTUM = 0.8;

// The local search.

/** A slab has so many jobs for each machine, which keeps a move's cost apart from the feed's size. */
export const JOBS_PER_LANE = 128;
export const LARGEST_SLAB = 1 << 14;
/** More moves than this for each late job find little more. */
export const MOVES_PER_LATE_JOB = 300;
/** A move takes up to so many jobs in a row from each of up to so many machines. Small ones pay best. */
export const MOST_RUINED_LANES = 3;
export const LONGEST_STRING = 4;
/** It looks at so many late jobs, and tries the most promising few. */
export const LATE_LOOKED_AT = 64;
export const LATE_TRIED = 5;
/** A job that was taken out may go to so many machines, so that a large fleet costs no more. */
export const LANES_TRIED = 32;
/** The loss that a move may make at first, as a share of a late job's mean value. */
export const FIRST_TOLERANCE = 0.3;
/** After this share of the search no loss is allowed, so that it ends on a peak. */
export const TOLERANT_SHARE = 0.95;
/** This share of the moves puts the heaviest jobs in first, or a long job would never get in. */
export const BY_VALUE_SHARE = 0.25;
/** A job's promise is raised by up to this share at random, so that one move has many outcomes. */
export const BLUR = 0.5;
/** Room to spare around a job counts as this share of waste, since another job may yet use it. */
export const SPARE_ROOM_WASTE = 0.3;

// Winning heavy jobs back.

/** An attempt to eject costs about the square of the machines. These steps limit the attempts. */
export const LEAST_EJECTION_STEPS = 1e7;
export const EJECTION_STEPS_PER_JOB = 10;
/** Another pass of the search is made only for at least this share of the value. */
export const NOTABLE_GAIN = 1e-4;
/** Heavy jobs are planned by themselves if one that is missed is worth so many of the median job. */
export const HEAVY_RATIO = 16;

// The proof with releases, or on several machines.

/** For the multipliers, and as many for the search: up to 4 s in all, which proves most feeds of 100 jobs. */
export const PROOF_STEPS = 2.6e8;
/** On one machine, the first beam gets so many more for each job. That proves narrow windows in a long feed too. */
export const FIRST_BEAM_STEPS_PER_JOB = 2000;
export const FIRST_BEAM_CELLS_PER_JOB = 100;
/** Beyond this many jobs in a feed, that shrinks: a proof of the whole is then seldom in reach. */
export const PROOF_JOBS = 1000;
/** On several machines, a wide search is tried for up to so many jobs. No larger component was ever proved by it. */
export const SMALL_COMPONENT = 200;
/** In a larger component, the third bound gains nothing on the second with more machines than this. */
export const FEW_MACHINES = 4;
/** The cells in a job of the mean length. Each job is rounded down by half a cell, which weakens the bound. */
export const MOST_CELLS_PER_JOB = 100;
export const LEAST_CELLS_PER_JOB = 8;
/** The most cells in a round, and the most figures of partial timetables. They bound the memory. */
export const MOST_CELLS = 6e6;
export const MOST_FIGURES = 6e6;
/** The bound is within 0.03% of its limit after 100 rounds, and a proof often needs the rest. */
export const LEAST_MULTIPLIER_ROUNDS = 30;
export const MOST_MULTIPLIER_ROUNDS = 300;
/** The first round moves a multiplier by this share of the job's value. The excess is averaged, as for prices. */
export const FIRST_MULTIPLIER_STEP = 0.05;
export const MULTIPLIER_MOMENTUM = 0.6;
/** The beam that comes before the multipliers, and those after them. Most proofs need no wider one. */
export const FIRST_BEAM = 256;
export const BEAMS = [64, 512, 4096];
/** Then come narrow beams under multipliers that are blurred by this share, since each follows another path. */
export const RESTARTS = 32;
export const RESTART_BEAM = 128;
export const MULTIPLIER_BLUR = 0.01;
/** A partial timetable is compared with so many others that have the same jobs ahead. */
export const RIVALS_TRIED = 64;

// Under a horizon.

/** A component that goes on is cut after so many jobs, if they span so many of its longest windows. */
export const PIECE_JOBS = 8192;
export const PIECE_WINDOWS = 3;
/** Or after fewer jobs over more windows, so that the results of a slow feed are not held up. */
export const SPARSE_PIECE_JOBS = 256;
export const SPARSE_PIECE_WINDOWS = 64;
/** The first so many jobs get the steps of a whole feed, and all later ones together as many again. */
export const EARLY_JOBS = 4000;
/** A busy machine is a job that is worth so many times any that could take its place. */
export const BUSY_WORTH = 8;
