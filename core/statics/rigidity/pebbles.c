/* The pebble game (Jacobs and Hendrickson, 1997), which finds the most bars that satisfy Laman's
 * condition: the question of Kaveh 2.7. Each joint has two pebbles, and each independent bar is
 * covered by one from an end. A new bar is independent if four can be brought to its ends.
 * O(joints * bars) at worst, and near linear in practice, since rigid parts are condensed. */
#include "statics/rigidity/findings.h"

typedef struct game {
  fg_index (*covers)[2]; /* the far end of the bar under each of a joint's pebbles, or FG_NONE */
  fg_index *came_from;   /* in a search; else FG_NONE */
  fg_index *queue, independent;
} game;

static int free_pebbles(const game *play, fg_index joint) {
  return (play->covers[joint][0] == FG_NONE) + (play->covers[joint][1] == FG_NONE);
}

static void move_pebble(game *play, fg_index owner, fg_index from, fg_index to) {
  play->covers[owner][play->covers[owner][0] != from] = to;
}

/* Brings one more pebble to `a` or `b`. If there is none, the joints searched form one rigid part,
 * and each is tied straight to those two, which shortens later searches and changes no count. */
static bool fetch_pebble(game *play, fg_index a, fg_index b) {
  fg_index length = 0, found = FG_NONE;
  play->queue[length++] = play->came_from[a] = a;
  play->queue[length++] = play->came_from[b] = b;
  for (fg_index head = 0; head < length && found == FG_NONE; head++)
    for (int k = 0; k < 2 && found == FG_NONE; k++) {
      const fg_index next = play->covers[play->queue[head]][k];
      if (next == FG_NONE || play->came_from[next] != FG_NONE) continue;
      play->came_from[next] = play->queue[head];
      play->queue[length++] = next;
      if (free_pebbles(play, next) > 0) found = next;
    }
  for (fg_index joint = found; joint != FG_NONE && joint != a && joint != b;) {
    const fg_index before = play->came_from[joint];
    move_pebble(play, joint, FG_NONE, before);
    move_pebble(play, before, joint, FG_NONE);
    joint = before;
  }
  for (fg_index k = 0; k < length; k++) play->came_from[play->queue[k]] = FG_NONE;
  if (found != FG_NONE || length == 2) return found != FG_NONE;
  const fg_index end[2] = {a, b};
  for (int side = 0; side < 2; side++)
    for (int k = 0; k < 2; k++)
      if (play->covers[end[side]][k] != FG_NONE) play->covers[end[side]][k] = end[!side];
  for (fg_index k = 2; k < length; k++) {
    play->covers[play->queue[k]][0] = a;
    play->covers[play->queue[k]][1] = b;
  }
  return false;
}

static void add_bar(game *play, fg_index a, fg_index b) {
  while (free_pebbles(play, a) + free_pebbles(play, b) < 4)
    if (!fetch_pebble(play, a, b)) return;
  move_pebble(play, a, FG_NONE, b);
  play->independent++;
}

/* A support is a bar to one of two joints of the ground: the points at infinity along x and y. */
fg_status fg_generic_mechanisms(const fg_structure *structure, fg_index *count,
                                fg_context *context) {
  fg_status status = FG_OK;
  fg_pool pool = {0};
  const fg_index nodes = structure->mesh->node_count;
  const bool supported = structure->held_count > 0;
  game play = {.covers = (void *)fg_take_filled(&pool, 2 * ((fg_offset)nodes + 2), FG_NONE),
               .came_from = fg_take_filled(&pool, nodes + 2, FG_NONE),
               .queue = fg_take(&pool, nodes + 2, sizeof(fg_index))};
  FG_TRY(fg_pool_check(&pool, context));
  if (supported) add_bar(&play, nodes, nodes + 1);
  for (fg_index place = 0; place < 2 * nodes; place++)
    if (structure->held[place]) add_bar(&play, place / 2, nodes + place % 2);
  for (fg_index bar = 0; bar < structure->element_count; bar++) {
    if (bar % 1024 == 0)
      FG_TRY(fg_progress(context, "the pebble game", (double)bar / structure->element_count));
    add_bar(&play, fg_structure_nodes(structure, bar)[0], fg_structure_nodes(structure, bar)[1]);
  }
  *count = 2 * (structure->node_count + 2 * supported) - 3 - play.independent;
done:
  fg_pool_free(&pool);
  return status;
}
