// Every constant that trades one cost for another, with its reason. None of them can make an answer wrong.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>

namespace lazyta::tuning {

// Zones.

/// How many entries of a matrix go into its sketch. More tell more pairs of zones apart, but take longer, and each of
/// the 32 bits is then set so often that it tells nothing.
inline constexpr std::size_t sketched_entries = 96;

// Loading and analysis.

/// The intervals in a set of cells that code may touch. Beyond this the gaps are given up, which bounds the cost of
/// every operation on the set.
inline constexpr std::size_t most_possible_intervals = 256;
/// The same for the cells that code surely writes, where further ones are left out. It is larger so that no reset of a
/// clock is lost, which would weaken the clock bounds.
inline constexpr std::size_t most_sure_intervals = 8192;

/// Invariants are derived for so many clocks of one process, in time cubic in them for each edge. A location's bounds
/// may grow so often before they are given up. Certificates rely on these three, so they must not change.
inline constexpr std::size_t most_clocks_to_relate = 8;
inline constexpr std::size_t most_edges_to_relate = 2000;
inline constexpr int growths_before_widening = 4;

// Steps and the model's code.

/// A conjunction with more atoms than this is cut down to the tightest ones. The engines look at pairs of atoms, but
/// sorting a short conjunction costs more than it saves.
inline constexpr std::size_t few_atoms = 32;
/// Running code looks at the stop flag once in so many loop rounds, which is every few microseconds.
inline constexpr std::uint64_t rounds_between_stop_checks = 1 << 10;
/// Translating to native code costs about as much as it saves in so many rounds: once, and for each instruction. The
/// translator's own memory is some hundred bytes an instruction, so a larger program stays bytecode.
inline constexpr std::uint64_t rounds_before_native = 30'000;
inline constexpr std::uint64_t rounds_for_native_instruction = 50;
inline constexpr std::size_t most_native_instructions = 1 << 19;
/// A costly guard gets a table of its outcomes after so many evaluations. The tables must stay in the processor's
/// caches.
inline constexpr std::int32_t evaluations_before_memo = 64;
inline constexpr int memo_slot_bits = 8;
inline constexpr std::size_t most_memo_key_words = 64;
inline constexpr std::size_t most_memo_words = 4 << 20;
/// What a look-up costs, in rounds of native code. A table that has lost so many rests for so many evaluations.
constexpr std::int32_t rounds_for_memo_key(std::size_t words) { return static_cast<std::int32_t>(1 + words / 3); }
inline constexpr std::int32_t full_memo_credit = 1 << 12;
inline constexpr std::int32_t memo_rest = 1 << 15;
/// The outcomes of the actions that an edge starts are remembered once it has fired so often. They too must stay in the
/// processor's caches, and are all forgotten when they outgrow that.
inline constexpr std::int32_t firings_before_outcomes = 8;
inline constexpr int outcome_slot_bits = 13;
inline constexpr std::size_t most_outcome_key_words = 48;
inline constexpr std::size_t most_outcome_bytes = 384 << 10;
/// What a hit saves beside the code, and what a miss costs, in rounds of native code. An edge that has lost so many
/// rests for so many firings.
inline constexpr std::int32_t credit_for_outcome_hit = 8;
inline constexpr std::int32_t credit_for_outcome_miss = 16;
inline constexpr std::int32_t full_outcome_credit = 1 << 12;
inline constexpr std::int32_t outcome_rest = 1 << 13;
/// The loop rounds that an update may take while a trace's last state is tested for a deadlock that nobody has asked
/// about. A longer update counts as a way out, so the trace only goes without the reasons.
inline constexpr std::uint64_t rounds_in_deadlock_test = 1 << 22;
/// The reasons that are given for one blocked edge; more would not be read.
inline constexpr std::size_t reasons_per_edge = 3;
/// The actions that are examined for those reasons, for one choice of select values and for all. A broadcast has
/// exponentially many.
inline constexpr int actions_per_offer = 64;
inline constexpr int actions_per_edge = 4096;

// Reductions.

/// The steps that each analysis may take, which is about a second at most. Beyond that, its reduction is left out.
inline constexpr std::uint64_t footprint_steps = 30'000'000;
inline constexpr std::uint64_t slicing_steps = 100'000'000;
inline constexpr std::uint64_t symmetry_steps = 10'000'000;
/// The same for the memory of the live sets, as pairs of a location and a variable.
inline constexpr std::size_t most_live_entries = 4'000'000;
/// Looking for ids takes a name for each cell, which is too slow in a larger network.
inline constexpr std::size_t most_cells_with_ids = 200'000;
/// Each step carries an entry for each id, which beyond this would cost more than most states do.
inline constexpr std::size_t most_slots = 1024;
/// The ids of one sort index a table, so they must not be too far apart.
inline constexpr std::int64_t widest_id_range = 1 << 20;
/// A process that matches none of this many of the largest blocks is taken to be unlike all others.
inline constexpr std::size_t blocks_to_match = 3;
/// The steps that are tried as the key of a stubborn set. Later ones seldom give a smaller set.
inline constexpr std::size_t keys_to_try = 8;
/// Stubborn sets are computed for as long as the edges that this has looked at are paid for: at the start, by each
/// node, which makes a few percent of a search's time, and by each step that is left out, for each process.
/// Savings come in bursts, so much may be put by.
inline constexpr std::int64_t initial_stubborn_credit = 1 << 20;
inline constexpr std::int64_t most_stubborn_credit = 1 << 26;
inline constexpr std::int64_t stubborn_credit_for_node = 6;
inline constexpr std::int64_t stubborn_credit_for_step = 40;
/// Where time passes, a step that is left out less often saves a state.
inline constexpr std::int64_t stubborn_credit_for_untimed_step = 8;
/// A loop in a reduced graph is repeated until the real run closes it. A longer trace would be of no use to anybody.
inline constexpr std::size_t longest_unrolled_loop = 200'000;

// Storage.

/// A thread's first chunk of an arena is small, so that a small model touches little memory.
inline constexpr std::size_t first_chunk_bytes = 8 << 10;
/// The end of a chunk is wasted when the next record does not fit, so a chunk has room for several.
inline constexpr std::size_t least_records_in_chunk = 4;
/// A huge page is resident as a whole. After so many chunks, its unused part is a small share.
inline constexpr std::size_t chunks_before_huge_pages = 4;
/// A block of this size comes from the system and not from the allocator, which might never give it back.
inline constexpr std::size_t least_mapped_bytes = 64 << 10;
/// Fewer free lists of members than this hold too little memory to merge them.
inline constexpr std::size_t lists_worth_merging = 1024;
inline constexpr std::size_t first_table_buckets = 4;
/// From here on, a table's size matters more than the time for moving its ids.
inline constexpr std::size_t buckets_to_grow_slowly = 1 << 16;
/// About as many keys as the processor can have on their way from memory.
inline constexpr std::size_t buckets_fetched_ahead = 3;
/// Probing slows down sharply above this.
inline constexpr std::size_t table_load_percent = 84;
/// A longer state is compressed. For a shorter one, that would cost more look-ups than the few bytes are worth.
inline constexpr std::size_t most_uncompressed_words = 8;
/// Enough that two threads seldom insert into the same shard at once.
constexpr unsigned table_shards(unsigned threads) { return 4 * threads * (threads < 4 ? threads : 4); }
/// A lock is held for nanoseconds, so a wait this long means that its holder is not running.
inline constexpr int spins_before_yielding = 2000;
/// New states mostly share their locations with recent ones. This many bits index the axes remembered for them.
inline constexpr int recent_axes_bits = 10;
/// A certificate's writer remembers this much of the zones that it has spelt out; the search may have left no more.
inline constexpr std::size_t glossary_bytes = 32 << 20;

// Limits.

/// How often the time, the memory and Ctrl-C are looked at, and so how late a limit can be noticed.
inline constexpr std::chrono::milliseconds watchdog_pause{10};
/// Reading the machine's free memory, and drawing a progress line, cost more than the other checks.
inline constexpr int pauses_between_reports = 10;
/// The share of the machine's free memory that a search may fill. The rest is for traces and for other programs.
inline constexpr std::size_t usable_memory_percent = 90;
/// A machine or container with less than this left, and less than this share of its size, is about to kill a process.
inline constexpr std::size_t memory_reserve_bytes = 64 << 20;
inline constexpr std::size_t memory_reserve_share = 20;
/// The graph that queries share is dropped for one with a graph of its own, once it fills one part in so many.
inline constexpr std::size_t shared_graph_share = 8;
/// Threads add to the common counts in batches, to keep that cache line quiet.
inline constexpr std::int64_t visits_between_reports = 256;

// The search.

/// Filling the step cache runs code behind guards that time may never enable. It follows only so many steps, and so
/// many rounds of the model's loops.
inline constexpr std::size_t speculative_steps = 1 << 10;
inline constexpr std::uint64_t speculative_rounds = 1 << 14;
/// With up to this many nodes in a state, comparing their zones is quicker than sketching the new one first.
inline constexpr std::size_t members_without_sketch = 2;

/// A search of fewer nodes ends before more threads would have paid for their start.
inline constexpr std::uint64_t visits_worth_threads = 10'000;
inline constexpr unsigned most_threads = 256;
/// An idle thread first yields, as work often appears at once, and then sleeps to leave the core to others.
inline constexpr int yields_before_sleeping = 200;
inline constexpr std::chrono::microseconds idle_sleep{100};
/// Threads take waiting nodes from the common queue in batches. These are also fetched from memory together.
inline constexpr std::size_t nodes_in_batch = 32;
/// Caching a state's steps costs about one more expansion, and memory. It takes so many zones to promise a return.
inline constexpr std::size_t zones_worth_step_cache = 3;

/// The credit for propagating bounds, in links followed. A link costs time for each clock, and the initial credit,
/// divided by the clocks, is about 50 ms. A link costs about as much as a step, so only covers earn more than a
/// fraction of one.
inline constexpr std::int64_t initial_credit = 1 << 19;
inline constexpr std::int64_t steps_for_link = 4;
inline constexpr std::int64_t links_for_cover = 128;
inline constexpr std::int64_t most_links_for_step = 2;
/// Passing a link or a cover without computing anything is this much cheaper.
inline constexpr std::int64_t entries_for_link = 8;

/// A search reviews its course after so many visits, and then whenever it has grown by one part in so many.
inline constexpr std::int64_t nodes_on_probation = 10'000;
inline constexpr std::int64_t reviews_for_doubling = 8;
/// Bounds add about half to the time of a node, so a cover in so many nodes must save eight of them to pay.
inline constexpr std::int64_t nodes_for_cover = 16;
/// Where so many covers are undone for one that lasts, propagation costs more than the covers save.
inline constexpr std::int64_t undone_for_lasting_cover = 2;
/// With a sibling for one node in so many, bounds get several probations. Until then they may also start again.
inline constexpr std::int64_t nodes_for_sibling = 3;
inline constexpr std::int64_t probations_of_patience = 10;
inline constexpr std::int64_t growth_between_trials = 4;
/// The zones explode if there are so many for each state, or if the average visit finds so many nodes in its state.
/// Comparing a new zone with those then costs about as much as the rest of the visit.
inline constexpr std::int64_t exploding_zones = 32;
inline constexpr std::int64_t exploding_crowd = 256;
/// The share of its visits that one order may waste beyond the other's, and still be preferred.
inline constexpr double lead_of_breadth_first = 0.125;
inline constexpr double lead_of_ranks_with_bounds = 0.25;
/// The worse order still gets up to about one visit in so many, in case the graph has changed its nature.
inline constexpr std::int64_t visits_for_exploring_order = 32;

/// After an invalid evaluation, the effort for finding a goal that is nearer to the start, and one that is not.
inline constexpr std::uint64_t visits_before_fault = 10'000'000;
inline constexpr std::uint64_t visits_past_fault = 20'000;

/// Where the static bounds cannot tell whether there is a deadlock, a search tests so many more nodes to learn of other
/// clocks like that, before it starts again. After so many starts, all clocks get L = U.
inline constexpr std::uint64_t tests_after_deadlock_doubt = 20'000;
inline constexpr int most_starts_for_deadlock = 4;
/// Merging guards looks at each pair of them.
inline constexpr std::size_t most_guards_to_merge = 128;
/// In liveness, a zone that no finished node subsumes is tested against the lazy bounds of so many, the newest first.
/// Where those bounds pay, a state has few nodes.
inline constexpr std::size_t lazy_covers_to_try = 8;

/// From one round of a clock's extremum to the next, the horizon and the effort for showing that there is no bound
/// grow by this factor. All earlier rounds together then cost a fraction of the last.
inline constexpr std::int64_t round_growth = 4;
inline constexpr std::uint64_t first_cycle_effort = 1000;

// Shortcuts.

/// What the parts of a search and of a walk count as, in about nanoseconds. Only their ratios matter.
inline constexpr std::uint64_t work_for_state = 100;
inline constexpr std::uint64_t work_for_process = 12;
inline constexpr std::uint64_t work_for_edge = 8;
inline constexpr std::uint64_t work_for_step = 70;
inline constexpr std::uint64_t work_for_round = 15;
inline constexpr std::uint64_t work_for_permuted_cell = 5;
inline constexpr std::uint64_t work_for_dependency = 5;
inline constexpr std::uint64_t work_for_node = 300;
inline constexpr std::uint64_t work_for_zone = 80;
inline constexpr std::uint64_t bytes_for_work = 2;
inline constexpr std::uint64_t work_for_comparison = 10;
inline constexpr std::uint64_t work_for_graph = 100'000;
inline constexpr std::uint64_t work_for_move = 250;
inline constexpr std::uint64_t work_for_clock = 10;
inline constexpr std::uint64_t work_for_guide_step = 5;

/// Most searches end within this, and then start no shortcut.
inline constexpr std::uint64_t work_before_shortcuts = 8'000'000;
/// After that, the shortcuts together get this share of the search's work, and the hull at most this of its memory.
inline constexpr std::uint64_t shortcut_work_percent = 11;
inline constexpr std::uint64_t hull_memory_percent = 8;
/// So much memory is never held against the hull; it is little beside the program's own.
inline constexpr std::size_t free_hull_bytes = 256 << 10;
/// The search pauses for them whenever its work has grown by one part in so many, which bounds how late they are.
inline constexpr std::uint64_t turns_for_doubling = 8;
/// They end once the process has this share of the memory that it may use.
inline constexpr std::size_t memory_percent_for_shortcuts = 70;
/// A shortcut may run code that the search never would. It takes a longer evaluation for a fault.
inline constexpr std::uint64_t rounds_in_shortcut = 1 << 20;
/// With fewer nodes than this for 100 discrete states, the hull has too little to merge.
inline constexpr std::uint64_t least_nodes_percent_for_hull = 200;

/// A walk's delays are multiples of one part in so many of a unit. That leaves room for some events between two whole
/// numbers, and keeps every time within 64 bits.
inline constexpr std::int64_t walk_ticks_per_unit = 1000;
/// The states that are kept for walks to start from, how deep they may be, and the counters that tell rare values.
inline constexpr std::size_t landmarks = 32;
inline constexpr std::size_t landmark_levels = 4;
inline constexpr std::size_t deepest_landmark = 1 << 13;
inline constexpr std::size_t rarity_counters = 1 << 14;
/// How often a walk starts from one that is near to the goal, and among how many a rare one is at most the rarest.
inline constexpr unsigned percent_from_nearest = 20;
inline constexpr std::uint64_t rivals_in_rarity = 6;
/// Landmarks can lead into a trap, so all are forgotten after this much work, and whenever that has doubled.
inline constexpr std::uint64_t work_before_forgetting = 4'000'000;
/// The comparisons of a formula that guide a walk, and the steps that evaluating all of them once may take.
inline constexpr std::size_t most_guide_parts = 4096;
inline constexpr std::uint64_t guide_steps = 1 << 16;
/// Where the search can only say "maybe", walks go on: for so many moves for each step of its path, or of a short one,
/// and for so many times its work.
inline constexpr std::uint64_t moves_against_doubt = 2000;
inline constexpr std::size_t least_steps_in_doubt = 8;
inline constexpr std::uint64_t searches_against_doubt = 12;
/// The work for cutting the detours out of a run. A long run is still passed over a few times.
inline constexpr std::uint64_t work_for_shortening = 300'000'000;

}  // namespace lazyta::tuning
