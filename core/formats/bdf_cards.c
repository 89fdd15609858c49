/* Which fields of which cards name points and elements, by the Quick Reference Guides of MSC and NX
 * Nastran. A pattern has a letter for each data field, eight to a line. The fields after its end
 * hold no tags, and a part in brackets repeats to the end of the card.
 *
 *   .  no tag                     E  the element's own number
 *   _  must be blank              p  its property: if blank, the same number
 *   z  must be no positive whole  P  a property's own number
 *   n  a point                    e  an element
 *   c  a point that the card joins to the others
 *   k  the same, where a real or a word may stand instead
 *   s  the same, which is a scalar point unless it is a grid
 *   w  a scalar point, not joined
 *   o  a grid, or the first real of a vector
 *
 * These take the rest of the card, and may have ranges:
 *
 *   N  points    C  joined points    S  new scalar points    L  elements
 *   H  elements, six to a card       T  PLOAD4's range       W  RBE3's weighted grids */
#include "formats/bdf.h"

static const unsigned char tetrahedron[] = {0, 1, 2, 3, 4, 5, 6, 7, 9, 8},
                           pyramid[] = {0, 1, 2, 3, 4, 5, 8, 10, 6, 7, 9, 11, 12},
                           prism[] = {0, 1, 2, 3, 4, 5, 6, 9, 7, 8, 10, 11, 12, 14, 13},
                           hexahedron[] = {0,  1, 2,  3,  4,  5,  6,  7,  8,  11,
                                           13, 9, 10, 12, 14, 15, 16, 18, 19, 17},
                           around[] = {0, 3, 1, 4, 2, 5};

enum {
  BAR,
  BEAM3,
  TRIA3,
  TRIA6,
  QUAD4,
  QUAD8,
  TETRA,
  PYRAM,
  PENTA,
  HEXA,
  QUAD9 = FG_BDF_TYPES - 1
};

const fg_element_type fg_bdf_types[FG_BDF_TYPES] = {
    [BAR] = {"CBAR", 0, FG_LINE, 1, 2, NULL},
    [BEAM3] = {"CBEAM3", 0, FG_LINE, 2, 3, NULL},
    [TRIA3] = {"CTRIA3", 0, FG_TRIANGLE, 1, 3, NULL},
    [TRIA6] = {"CTRIA6", 0, FG_TRIANGLE, 2, 6, NULL},
    [QUAD4] = {"CQUAD4", 0, FG_QUADRANGLE, 1, 4, NULL},
    [QUAD8] = {"CQUAD8", 0, FG_QUADRANGLE, 2, 8, NULL},
    [TETRA] = {"CTETRA", 0, FG_TETRAHEDRON, 2, 10, tetrahedron},
    [PYRAM] = {"CPYRAM", 0, FG_PYRAMID, 2, 13, pyramid},
    [PENTA] = {"CPENTA", 0, FG_PRISM, 2, 15, prism},
    [HEXA] = {"CHEXA", 0, FG_HEXAHEDRON, 2, 20, hexahedron},
    {"CTETRA", 0, FG_TETRAHEDRON, 1, 4, NULL},
    {"CPYRAM", 0, FG_PYRAMID, 1, 5, NULL},
    {"CPENTA", 0, FG_PRISM, 1, 6, NULL},
    {"CHEXA", 0, FG_HEXAHEDRON, 1, 8, NULL},
    [QUAD9] = {"CQUAD9", 0, FG_QUADRANGLE, 2, 9, NULL}};

static const fg_element_type triax6 = {"CTRIAX6", 0, FG_TRIANGLE, 2, 6, around};

#define ELEMENT(names, pattern, type) \
  { names, pattern, NULL, &fg_bdf_types[type] }
#define CARD(names, pattern) \
  { names, pattern, NULL, NULL }
#define FORM(names, when, pattern) \
  { names, pattern, when, NULL }

/* The forms of one card stand together, and the first that fits holds. */
static const fg_bdf_rule rules[] = {
    /* The mesh. */
    CARD("GRID", "n"),
    ELEMENT("CROD|CTUBE", "Epcc(_)", BAR),
    ELEMENT("CONROD", "Ecc", BAR),
    ELEMENT("CBAR|CBEND", "Epcco", BAR),
    ELEMENT("CBEAM", "Epcco...........ww", BAR),
    ELEMENT("CBEAM3", "Epccco..............www", BEAM3),
    ELEMENT("CTRIA3|CTRIAR|CTRAX3|CPLSTN3|CPLSTS3", "Epccc", TRIA3),
    ELEMENT("CTRIA6|CTRIAX|CTRAX6|CPLSTN6|CPLSTS6", "Epcccccc", TRIA6),
    {"CTRIAX6", "E.cccccc", NULL, &triax6},
    ELEMENT("CQUAD4|CQUADR|CSHEAR|CQUADX4|CPLSTN4|CPLSTS4", "Epcccc", QUAD4),
    ELEMENT("CQUAD8|CQUADX8|CPLSTN8|CPLSTS8", "Epcccccccc", QUAD8),
    ELEMENT("CQUAD|CQUADX|CQUAD9", "Epccccccccc", QUAD9),
    ELEMENT("CTETRA", "Epcccccccccc(_)", TETRA),
    ELEMENT("CPYRAM|CPYRA", "Epccccccccccccc(_)", PYRAM),
    ELEMENT("CPENTA", "Epccccccccccccccc(_)", PENTA),
    ELEMENT("CHEXA", "Epcccccccccccccccccccc(_)", HEXA),
    CARD("CORD1R|CORD1C|CORD1S", ".nnn.nnn"),
    CARD("CORD2R|CORD2C|CORD2S|GRDSET|SEQGP", ""),
    FORM("SET3", "1=GRID", "..N"),
    FORM("SET3", "1=ELEM", "..L"),
    FORM("SET3", "1=PROP", ""),

    /* Springs, dampers, masses and other elements outside the mesh. */
    CARD("SPOINT", "S"),
    CARD("CELAS1|CDAMP1|CMASS1", "Eps.s"),
    CARD("CELAS2|CDAMP2|CMASS2", "E.s.s"),
    CARD("CELAS3|CDAMP3|CMASS3", "Epss(_)"),
    CARD("CELAS4|CDAMP4|CMASS4", "E.ssz"),
    CARD("CDAMP5", "Eps"),
    CARD("CBUSH|CGAP", "Epcco"),
    CARD("CBUSH1D|CBUSH2D", "Epcc"),
    CARD("CVISC", "Epcc(_)"),
    CARD("CONM1|CONM2", "Ec"),
    CARD("GENEL", "E_(k.)"),
    CARD("CAABSF|CHACAB|CHACBR", "Ep(c)"),
    CARD("PLOTEL", "Enn_Enn(_)"),
    CARD("PLOTEL3|PLOTEL4|PLOTEL6|PLOTEL8|PLOTTET|PLOTPYR|PLOTPEN|PLOTHEX", "E(n)"),

    /* Rigid elements, equations and matrices. A rectangular DMIG numbers its columns. */
    CARD("RBAR|RBAR1|RROD|RJOINT", "Ecc"),
    CARD("RTRPLT|RTRPLT1", "Eccc"),
    CARD("RBE1", "Ek.k.k._(.k.k.k._)"),
    CARD("RBE2", "Ec.C"),
    CARD("RBE3", "E_c.W"),
    CARD("RSPLINE", "E.cc(.c)"),
    FORM("RSSCON", "1=GRID", "E.cccccc"),
    FORM("RSSCON", "1=ELEM", "E.ee"),
    CARD("MPC", "(.c..c.._)"),
    CARD("TF", ".c......(c.......)"),
    FORM("DMIG", "1=0 2=1|6", ""),
    FORM("DMIG", "1=0", NULL),
    CARD("DMIG", ".c._(c...)"),

    /* Supports, and sets of degrees of freedom. */
    CARD("SPC|SPCD|DAREA|DELAY|DPHASE", ".n..n..(_)"),
    CARD("SPC1|USET1|RVDOF1", "..N"),
    CARD("ASET|BSET|CSET|QSET|OMIT|SUPORT|BNDFIX|BNDFREE|SPCOFF", "(n.)"),
    CARD("ASET1|BSET1|CSET1|QSET1|OMIT1|BNDFIX1|BNDFRE1|BNDFREE1|SPCOFF1", ".N"),
    CARD("SUPORT1|USET|RVDOF|SLOAD|TEMP", ".n.n.n.(_)"),

    /* Loads. */
    CARD("FORCE|MOMENT|RFORCE|RFORCE1|TIC|DVGRID", ".n"),
    CARD("FORCE1|MOMENT1", ".n.nn"),
    CARD("FORCE2|MOMENT2", ".n.nnnn"),
    CARD("PLOAD", "..nnnn"),
    CARD("PLOAD1|QBDY2", ".e"),
    CARD("PLOAD2", "..H"),
    FORM("PLOAD4", "6=THRU", ".T"),
    CARD("PLOAD4", ".e....nn"),
    CARD("PLOADX", "...nnn"),
    CARD("PLOADX1", ".e..nn"),
    CARD("ACCEL1", "......__N"),
    CARD("DEFORM", ".e.e.e.(_)"),
    CARD("TEMPP1", ".e......L"),
    CARD("TEMPRB", ".e..............L"),
    CARD("NOLIN1|NOLIN3|NOLIN4", ".n..n"),
    CARD("NOLIN2", ".n..n.n"),
    CARD("CBARAO", "e"),
    FORM("NSM|NSML", "1=ELEMENT|CONROD", "..(e.)"),
    FORM("NSM|NSML", "1=PSHELL|PCOMP|PBAR|PBARL|PBEAM|PBEAML|PROD|PTUBE|PSHEAR", ""),
    FORM("NSM1|NSML1", "1=ELEMENT|CONROD", "...L"),
    FORM("NSM1|NSML1", "1=PSHELL|PCOMP|PBAR|PBARL|PBEAM|PBEAML|PROD|PTUBE|PSHEAR", ""),

    /* Heat. */
    CARD("CHBDYE", "Ee"),
    CARD("CHBDYG", "E.......(c)"),
    CARD("CHBDYP", "E....ccn..c"),
    CARD("CONV", "e.(n)"),
    CARD("CONVM", "e.nnnn"),
    CARD("RADBC", "n.nL"),
    CARD("QBDY1", "..(e)"),
    CARD("QBDY3|QVOL", "..nL"),
    CARD("QVECT", ".......nL"),
    CARD("QHBDY", "....(n)"),
    CARD("TEMPBC", "...n.n.n(_)"),

    /* Contact. */
    CARD("BSURF", ".L"),
    CARD("BSURFS", ".___(ennn)"),
    CARD("BCRPARA", "....n"),

    /* Eigenvalues, which may be normalised at a point, and design. */
    CARD("EIGR|EIGB", ".........n"),
    CARD("EIGC", "...n"),
    CARD("DVCREL1|DVCREL2", "..e"),
    FORM("DRESP1",
         "2=DISP|SPCFORCE|FRDISP|FRVELO|FRACCL|FRSPCF|TDISP|TVELO|TACCL|TSPCF|PSDDISP|PSDVELO|"
         "PSDACCL|RMSDISP|RMSVELO|RMSACCL",
         ".......(n)"),
    FORM("DRESP1", "2=WEIGHT|VOLUME|EIGN|CEIG|FREQ|LAMA|FRMASS", ""),
    FORM("DRESP1",
         "2=STRESS|STRAIN|FORCE|CSTRESS|CSTRAIN|CFAILURE|FRSTRE|FRFORC|TSTRE|TFORC|ESE 3=ELEM",
         ".......(e)"),
    FORM("DRESP1",
         "3=PROD|PTUBE|PBAR|PBARL|PBEAM|PBEAML|PSHELL|PSHEAR|PCOMP|PCOMPG|PSOLID|PELAS|PBUSH", ""),
    FORM("DRESP2", "*=DNODE", NULL),
    CARD("DRESP2", ""),

    /* Parameters. One that is not listed may be a grid's number, if it is a positive whole. */
    FORM("PARAM", "0=GRDPNT|GRDEQ", ".n"),
    FORM("PARAM",
         "0=POST|COUPMASS|LGDISP|BAILOUT|LMODES|LMODESFL|NOCOMPS|NEWSEQ|OLDSEQ|IRES|INREL|KDAMP|"
         "DDRMM|MODACC|GPECT|EST|USETPRT|USETSEL|OPPHIPA|OPPHIB|OPGEOM|OPTEXIT|DESPCH|DESPCH1|"
         "NASPRT|CURV|CURVPLOT|S1|S1A|S1AM|S1G|S1M|OG|NOELOF|NOELOP|NOGPF|LSTRN|MAXIT|MAXLP|"
         "MPCX|PDRMSG|PLTMSG|PROUT|PRGPST|DBCDIAG|DBDROPT|GUSTAERO|IUNIT|OUNIT1|OUNIT2|ITAPE|"
         "XFLAG|NDAMP|NLAYERS|NMLOOP|LANGLE|BUCKLE|SKPAMP|SPCGEN|RPOSTS1|RMSINT|ASCOUP|CHECKOUT|"
         "AUTOSPC|NUMOUT|NUMOUT1|NUMOUT2|SRTOPT|SRTELTYP|NINTPTS|OUTOPT|STRESS|STRAIN|ASING|"
         "FLUIDMP|STRUCTMP|PANELMP|NOFISR|TESTNEG|ALTRED|ERROR|DBCCONV|POSTEXT|UNITSYS",
         ""),
    CARD("PARAM", ".z"),

    /* Those that name no point and no element. */
    CARD("PROD|PTUBE|PBAR|PBARL|PBEAM|PBEAML|PBEAM3|PBCOMP|PBEND|PSHELL|PSHEAR|PCOMP|PCOMPG|PCOMPS|"
         "PCOMPLS|PSOLID|PLSOLID|PLPLANE|PPLANE|PELAS|PDAMP|PDAMP5|PMASS|PVISC|PBUSH|PBUSH1D|"
         "PBUSH2D|PGAP|PWELD|PFAST|PAABSF|PACABS|PACBAR",
         "P"),
    CARD("PELAST|PDAMPT|PBUSHT|PSHLN1|PSHLN2|PSLDN1|PCONV|PCONVM|PHBDY|RADM|RADMT|MAT1|MAT2|MAT3|"
         "MAT4|MAT5|MAT8|MAT9|MAT10|MAT11|MAT12|MATT1|MATT2|MATT3|MATT4|MATT5|MATT8|MATT9|MATT11|"
         "MATS1|MATS3|MATS8|MATHP|MATHE|MATEP|MATF|MATFT|MATG|MATORT|MATPOR|CREEP",
         ""),
    CARD("TABLED1|TABLED2|TABLED3|TABLED4|TABLED5|TABLEM1|TABLEM2|TABLEM3|TABLEM4|TABLEM5|TABLES1|"
         "TABLEST|TABLEHT|TABLEH1|TABDMP1|TABRND1|TABRNDG|LOAD|DLOAD|CLOAD|LSEQ|GRAV|ACCEL|TEMPD|"
         "RLOAD1|RLOAD2|TLOAD1|TLOAD2|ACSRCE|RANDPS|RANDT1|SPCADD|MPCADD|NSMADD",
         ""),
    CARD("EIGRL|EIGP|FREQ|FREQ1|FREQ2|FREQ3|FREQ4|FREQ5|TSTEP|TSTEP1|TSTEPNL|NLPARM|NLPCI|MDLPRM|"
         "ECHOON|ECHOOFF|DESVAR|DLINK|DDVAL|DCONSTR|DCONADD|DSCREEN|DOPTPRM|DTABLE|DEQATN|DVPREL1|"
         "DVPREL2|DVMREL1|DVMREL2|BCTSET|BCTADD|BCTPARA|BCTPARM|BGSET|BGADD|BGPARM|BCPROP|BCPROPS",
         "")};

static uint64_t key_of(const char *name, size_t length) {
  uint64_t key = 0;
  memcpy(&key, name, length);
  return key;
}

void fg_bdf_index_rules(fg_map *map) {
  for (fg_index row = 0; row < (fg_index)FG_COUNT(rules); row++)
    for (const char *name = rules[row].names; *name; name += *name == '|') {
      const size_t length = strcspn(name, "|");
      fg_map_enter(map, key_of(name, length), row);
      name += length;
    }
}

static bool fits(const char *when, const fg_bdf_card *card) {
  for (; when && *when; when += *when == ' ') {
    const fg_span words = {when + 2, (int)strcspn(when + 2, " ")};
    bool holds = *when != '*' && fg_bdf_is_among(fg_bdf_text(card, *when - '0'), words);
    for (fg_offset k = 0; *when == '*' && k < card->fields.count; k++)
      holds |= fg_bdf_is_among(fg_bdf_text(card, k), words);
    if (!holds) return false;
    when = words.first + words.length;
  }
  return true;
}

const fg_bdf_rule *fg_bdf_rule_for(const fg_map *map, const fg_bdf_card *card) {
  const fg_index first = fg_map_find(map, key_of(card->name, FG_BDF_SMALL));
  if (first == FG_NONE) return NULL;
  for (const fg_bdf_rule *rule = &rules[first]; rule < rules + FG_COUNT(rules); rule++) {
    if (rule != &rules[first] && strcmp(rule->names, rules[first].names) != 0) break;
    if (fits(rule->when, card)) return rule->pattern ? rule : NULL;
  }
  return NULL;
}
