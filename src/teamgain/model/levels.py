"""The words for skill levels, as steps above "none"."""

_STEPS = (
    "none;no experience;never;never used;never used it;not at all;not familiar;no knowledge;"
    "unfamiliar;not at all familiar;never heard of it;no skill;"
    "不会;不了解;不熟悉;完全不会;完全不了解;没有;没用过;没接触过;未接触;零基础;不會;不瞭解;沒有",
    "beginner;basic;basics;novice;elementary;low;a little;limited;slightly familiar;"
    "了解;入门;初级;初学;略懂;瞭解;入門;初級",
    "intermediate;competent;medium;moderate;some;some experience;familiar;somewhat familiar;"
    "moderately familiar;熟悉;一般;中级;中等;中級",
    "advanced;proficient;high;experienced;very familiar;熟练;掌握;熟练掌握;高级;熟練;高級",
    "expert;master;extremely familiar;精通;专家;專家",
)
LEVEL_WORDS = {word: step for step, words in enumerate(_STEPS) for word in words.split(";")}
