// The limits that decide how much precision an analysis buys with its time. None of them is needed for a right answer:
// beyond each, values are merged or widened, or a cut says what was left out. Limits on the size of one value, such as
// the length of a known string, stand with their domains.

// Exact execution

/** After this many steps all further code goes to regions, so that exact execution ends. */
export const EXACT_STEPS = 3_000_000;
/** Until the loops under one top level have idled this long, any may go on. Small programs are thus followed to their end. */
export const FREE_IDLE_STEPS = 40_000;
/** What one run of a loop, or one call, may spend without progress. */
export const IDLE_STEPS = 2000;
/** What one run of a loop, or all calls of a function, may make without progress. A region counts as several objects. */
export const IDLE_OBJECTS = 24;
/** Entering a region costs about as much as making this many objects. */
export const OBJECTS_PER_REGION = 8;
/** What one function may spend on arguments that are not determinate. */
export const VAGUE_STEPS = 10_000;
/** More objects from one function would make sets that are too large once a region sees them. */
export const OBJECTS_PER_FUNCTION = 400;
/** Each round that may leave the loop adds a heap to be joined, further apart from the others each time. */
export const MAX_OPEN_ROUNDS = 48;
/** A loop that still makes progress after this many rounds is not setting anything up. */
export const MAX_ROUNDS = 5000;
/** Inlined calls nest on the native stack. */
export const MAX_EXACT_DEPTH = 160;
/** Following a call on more objects than this is not exact in any useful sense. */
export const MAX_EXACT_OBJECTS = 12;
/** In a region a function is inlined, and so evaluated for each caller, only if it is this small and this near. */
export const MAX_PREDICATE_SIZE = 60;
export const MAX_INITIALIZER_SIZE = 200;
export const MAX_INLINED_DEPTH = 3;

// Regions

/** A set of more objects than this, in exact code, counts as a flood. */
export const FLOOD = 24;
/** How many copies of a block splits, and unrolling in a region, may make. */
export const MAX_SPLIT_COPIES = 1024;
export const MAX_UNROLLED_COPIES = 8;
/**
 * A fresh region is more precise than a used one, which remembers earlier states. But each repeats the work and the
 * labels of the others, so after this many regions, or this many steps in them, one is kept for the rest.
 */
export const MAX_FRESH_REGIONS = 48;
export const MAX_FRESH_STEPS = 100_000;
/** Further objects that one step makes for one site share a label. */
export const MAX_LABELS = 16;
/** Smaller sets are not looked at for widening. */
export const CROWDED = 8;
/** A set with more labels of one family than this gets the family's crowd instead. */
export const MAX_SIBLINGS = 4;
/** Closures of one function are often a library's methods, which are worth keeping apart for longer. */
export const MAX_SIBLING_CLOSURES = 8;

// The field-based pre-analysis

/** How many values of each kind a set tells apart before it holds their pool. Functions are what the answer is made of. */
export const SET_LIMITS = { strings: 8, objects: 16, lists: 16, functions: 32, promises: 8, selections: 8, symbols: 8 };
/** A set that gathers the pools of several packages is a flood sooner. */
export const POOL_WEIGHT = 2;
/** The callees of one call that are sure of its operands. A site with more has mostly lost track of its receiver. */
export const SURE_CALLEES = 2;
/** A helper that copies to more objects than this has mixed up its callers. */
export const COPY_TARGETS = 4;
/** What is written to a built-in reaches the whole program, so its base has to be nearly certain. */
export const BUILTIN_TARGETS = 3;
/** A name that more functions have says too little about the receiver to pass operands by it. */
export const NAMESAKES = 2;
/** Each clone repeats a function's constraints, so a call, a site and a shared model each get only so many. */
export const CLONES_PER_CALL = 8;
export const CLONES_PER_SITE = 60;
export const CLONES_PER_SHARED_BUILTIN = 40;
/** The instructions of a helper that is worth cloning, and of one that moves names, where mixing does most harm. */
export const CLONED_SIZE = 120;
export const CLONED_MOVER_SIZE = 600;
/** The instructions that all the clones of one function may have, outside start-up code. */
export const CLONED_PER_FUNCTION = 6000;
/** Helpers call helpers. A constant name is followed further, since it decides where a function ends up. */
export const CLONE_DEPTH = 2;
export const NAMED_CLONE_DEPTH = 5;
/** `table[a][b][c]` is followed. Code that goes deeper walks whatever it is given. */
export const SELECTION_DEPTH = 3;

// The tuned analysis

/** The objects that a shared location tells apart. Beyond that they are mostly a flood's, and cost more than they tell. */
export const OBJECTS_APART = 16;
export const OBJECTS_APART_ON_LOW_FUEL = 2;
/** Closures decide the call graph, so more of them stay apart. */
export const CLOSURES_APART = 64;
/** No program means to keep more built-in functions than this in one place. */
export const BUILTINS_PER_SET = 4;
/** The functions of a dispatch table. More under one unknown key are all the methods of a library. */
export const TABLE_SIZE = 48;
/** In steps per block: when a function or a package stops following unknown keys. Code that converges takes less. */
export const LOW_FUEL = { function: 200, package: 50 };
/** In steps per block: when a context waits until all others are done, so that one flood does not starve the rest. */
export const SPENT_FUEL = { context: 30, function: 300, package: 60 };
/** Added to the blocks, since a small function or package may call large models. */
export const BLOCKS_OF_CREDIT = { function: 5, package: 300 };
/** The turns that waiting contexts get: in all, and in a row without finding anything. Later turns mostly add noise. */
export const WAITING_TURNS = 8;
export const IDLE_TURNS = 2;
/** The steps in which known values are followed however much is computed: the start-up of a server with all its schemas. */
export const TUNED_EXACT_STEPS = 4_000_000;
/** The steps of all regions, less twice those of the contour: enough for a page with a large library or a small server. */
export const TUNED_REGION_STEPS = 2_200_000;
/** What regions get however large the program, which is for the loops of its start-up. */
export const TUNED_REGION_STEPS_AT_LEAST = 300_000;
/** What a region gets once all their steps are spent, in which a small loop still ends. */
export const LAST_REGION_STEPS = 5000;
/** A baseline that goes on this long after its steps are spent is ended, and the contour answers for the rest. */
export const OVERDRAWN_STEPS = 300_000;
/** Exact code that has reached no further function in this many steps is computing, and not setting anything up. */
export const EXACT_STEPS_WITHOUT_NEWS = 1_000_000;
/** More callees at one site are likely a flood's, and no hint. */
export const HINTS_PER_SITE = 8;
/** The steps in which the contour follows up the hints. One that takes more is being flooded by them. */
export const HINTED_STEPS = 500_000;
/** A baseline that misses these shares of the user's code has lost values that matter, so its sets are too small. */
export const LOST_SHARE = { functions: 0.2, calls: 0.05 };
/** The share of time and memory after which the baseline leaves the rest to the contour, which needs some too. */
export const SHARE_BEFORE_COMPLETION = 0.8;

// auto

/** About twice what the baseline takes on the largest programs that it finishes. */
export const BASELINE_STEPS = 900_000;
/** A baseline that has passed either of these is worth a second core. Neither affects what is chosen. */
export const SLOW_EFFORT = 60;
export const SLOW_SHARE_OF_TIME = 1 / 15;
/** What each of two runs gets. A second thread needs some memory besides its heap. */
export const SHARE_OF_MEMORY = 0.46;
