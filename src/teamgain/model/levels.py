"""The words for skill levels, as steps above "none"."""

_STEPS = (
    "none;no experience;never;never used;never used it;not at all;not familiar;no knowledge;"
    "不会;不了解;没有;没用过;未接触;零基础;不會;不瞭解",
    "beginner;basic;novice;elementary;low;了解;入门;初级;初学;瞭解;入門;初級",
    "intermediate;competent;medium;moderate;熟悉;一般;中级;中級",
    "advanced;proficient;high;熟练;掌握;高级;熟練;高級",
    "expert;master;精通;专家;專家",
)
LEVEL_WORDS = {word: step for step, words in enumerate(_STEPS) for word in words.split(";")}
