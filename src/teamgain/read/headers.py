"""What a column's header says about it, in English and Chinese."""

import re
from collections.abc import Sequence
from functools import lru_cache

from teamgain.model.levels import LEVEL_WORDS
from teamgain.model.text import fold, tidy

_WHO = (
    "person|people|employee|student|member|staff|participant|candidate|respondent|worker|user|"
    "team member|staff member|colleague|engineer|developer|learner|pupil|expert|recipient"
)
_ASKING = re.compile(
    r"^(q? ?\d+ )?(please )?((what is|what s|what are|what was|enter|type|write|give|select) )?"
    r"(your )?|^\d* ?(请输入|请填写|请选择|请问)?[你您]?的?"
)
_TRAILING = re.compile(r"( required| optional|是什么|是|为)$")

# The whole header must match. The first kind that does is taken.
_WHOLE = {
    "first": rf"(({_WHO}|preferred) )?(first|given|fore) ?names?|first|名",
    "last": rf"(({_WHO}) )?((last|family) ?name|surname)|last|姓|姓氏",
    "name": rf"(({_WHO}|full|display|preferred)( s)? )?(full ?)?names?( s)?|{_WHO}|who|nom|nombre|"
    r"first and last name|name (first last|last first|and surname)|"
    r"(学生|员工|成员|人员|真实|學生|員工)?(姓名|名字)( name)?|"
    r"name 姓名|人员|成员|学生|员工|同学|专家|"
    r"人員|成員|學生|員工",
    "email": r"(\w+ ){0,2}e ?mail( address)?|mail|(电子|電子)?(邮箱|邮件|郵箱|郵件|信箱)(地址)?",
    "id": rf"(({_WHO}|response|canvas user|sis user|sis login|sis|login|"
    rf"emp|badge) ?)?(id|uid)( number)?|"
    rf"({_WHO}|roll|emp|matriculation) (number|no|code|#)|respondent|user ?name|login|"
    r"(员工|学生|人员)?(学号|工号|编号|账号|學號|工號|編號|用户名|id)",
    "serial": r"#|no|nr|s n|number|row|index|unnamed 0|序号|序號",
    "time": r"time ?stamp|((start|end|completion|submission|submit|"
    r"recorded|last modified) )?(time|date)|"
    r"submitted( at| on)?|(提交答卷|提交|填写|开始|结束|完成)?(时间|時間|日期)|时间戳记?|時間戳記",
    "skills": r"((my|key|core|main|top|technical|current) )?skills?( ?set|"
    r" names?| list| s)?( ?\d+)?|"
    r"competenc(e|es|y|ies)|expertise|技能(名称|列表)? ?\d*|专长|特长|專長|能力",
    "level": r"((skill|proficiency|experience|competency) )?level( ?\d+)?|"
    r"proficiency|(self )?rating|"
    r"(技能)?(水平|等级|级别|等級|程度)|熟练(程)?度|掌握程度|熟練度",
    "task": r"(task|project)s?( name| id| title)?|任务(名称)?|项目(名称)?|任務|專案",
    "team": r"(team|group)( name| number| no| id| ?\d)?|团队|小组|组别|分组|队伍|组|组号|團隊|小組",
    "total": r"(grand |sub ?|row |team )?totals?( (per|by|of|for) \w+| skills?|"
    r" scores?| people| staff| count| levels?)?|"
    r"sum|count|average|avg|mean|coverage|"
    r"(number|no|#) of \w+|skills? count|合计|总计|小计|总分|总数|平均分?|人数|合計|總計",
    "fact": r"age|gender|sex|(fe)?male|dept|department|division|unit|"
    r"section|class|cohort|grade|gpa|"
    r"score|major|role|(job )?title|position|location|office|city|country|region|site|floor|room|"
    r"(\w+ )?(rate|salary|cost|price|fee|pay|wage|hours|phone)( \w{1,3}| per \w+)?|budget|fte|"
    r"years?( \w+){0,3}|(\w+ ){1,2}years|experience|tenure|seniority|semester|capacity|"
    r"availab\w+|notes?|comments?|remarks?|status|active|remote|"
    r"(full|part) time|manager|contractor|"
    r"consent|minority|international|progress|finished|duration.*|(total )?points|(\w+ )+id|"
    r"user language|distribution channel|"
    r"location \w+|年龄|性别|部门|班级|年级|专业|职位|"
    r"岗位|职级|工龄|工作年限|成绩|日薪|"
    r"薪资|工资|费用|成本|备注|电话|手机号?|来源(详情)?|来自ip|所用时间|年齡|性別|部門|班級|備註",
}
_WHOLE_PATTERNS = {kind: re.compile(pattern) for kind, pattern in _WHOLE.items()}

# A part of the header is enough. These judge questions and columns of text, never a plain
# column of levels: "Time management" and "Machine learning" are skills.
WISH = re.compile(
    r"\b(want\w*|wish\w*|desire\w*|interest\w*|to learn|goals?|"
    r"admired)\b|想学|想要|希望|兴趣|想學|興趣"
)
STRONG_SKILL = re.compile(
    r"\b(skills?|competenc\w+|expertise|worked with)\b|技能|擅长|特长|专长|擅長"
)
SKILL = re.compile(
    STRONG_SKILL.pattern
    + r"|\b(technolog\w+|tech|tools?|languages?|frameworks?|databases?|platforms?|software|stack|"
    r"librar\w+|cloud|front ?end|back ?end|dev ?ops|know\w*|experience\w*|proficien\w+|familiar\w*|"
    r"abilit\w+|strengths?|good at|comfortable|confiden\w+|rate your\w*|tags|certifications?)\b|"
    r"技术|技術|能力|语言|語言|工具|框架|数据库|软件|掌握|熟悉|熟练|水平|会哪些|会什么|会用|前端|后端"
)
FACT = re.compile(
    r"\b(age|old|gender|sex|race|ethnic\w*|minority|department|dept|section|major|grade|role|title|"
    r"(un)?availab\w+|times?|slots?|days?|schedule|free|notes?|comments?|team|teammates?|names?|"
    r"address|phone|e ?mail|location|city|country|hobb\w+|years|manager|type|consent|agree|date)\b|"
    r"年龄|性别|部门|班级|专业|时间|备注|爱好|电话|邮箱|队友|建议|意见|姓名"
)

_GRID = (
    re.compile(r"(.*?)\s*\[(.+)\]"),
    re.compile(r"(\d+[、.].*?)(?:—|[(（](?=.*[)）]$))(.+?)(?:(?<=[^(（])[)）])?"),
    re.compile(r"(.{12,}?|Q\d+\S*) - (.+)"),
    re.compile(r"(.+[?？])\.(.+)"),
)
_QUESTION = re.compile(
    r"(?:.*\b(?:experience|familiar\w*|comfortable|confident|proficien\w+|skills?|skilled|good|level)"
    r"(?: level)?(?: are you| do you have)? (?:with|in|of|at|using)|.*\bdo you (?:know|use)|"
    r"(?:.*\b)?rate your(?: knowledge of)?) (.+?)(?: skills?| level)?[?:.]?"
    r"|[你您](?:对|的|会)(.+?)的?(?:掌握程度|熟练程度|熟悉程度|水平|吗)(?:如何|是)?[?？:：]?"
    r"|(.+?)[ _]\(?(?:level|proficiency|[01] ?[-–] ?\d+)\)?",
    re.IGNORECASE,
)


@lru_cache(maxsize=4096)
def words(header: str) -> str:
    """Return a header as lower-case words: "ResponseId" and "response_id" are "response id"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header[:400])
    return " ".join(re.findall(r"[^\W_]+|#", fold(spaced)))


@lru_cache(maxsize=4096)
def kind_of(header: str) -> str | None:
    """Return what the whole header names, such as "email", or None."""
    plain = _TRAILING.sub("", _ASKING.sub("", words(header), count=1))
    plain = re.sub(r"^\d* ?(请输入|请填写|请选择|请问)?[你您]的?", "", plain)
    unbracketed = words(re.sub(r"\s*[(（][^()（）]*[)）]\W*$", "", header[:400]))
    for text in (plain, unbracketed):
        if text == "respondent":
            return "id"
        for kind, pattern in _WHOLE_PATTERNS.items():
            if pattern.fullmatch(text):
                return kind
    return None


def header_kinds(row: Sequence[str]) -> set[str]:
    """Return the kinds of the cells that mark `row` as a header."""
    kinds = {kind_of(cell) for cell in row[:200] if len(cell) < 100}
    return {kind for kind in kinds if kind and kind not in ("fact", "total", "serial")}


def grid_parts(header: str) -> tuple[str, str] | None:
    """Return the question and the item in a header such as "How well do you know [SQL]"."""
    for pattern in _GRID:
        if len(header) < 1000 and (found := pattern.fullmatch(header)):
            return found[1], tidy(found[2])
    return None


def skill_in(header: str) -> str:
    """Return the skill that a column of levels is about."""
    if parts := grid_parts(header):
        question, item = parts
        return question if kind_of(item) == "level" or WISH.fullmatch(words(item)) else item
    header = re.sub(r"^\d+(、\s*|\.\s+)(?=.)", "", header)
    found = _QUESTION.fullmatch(header) if len(header) < 300 else None
    return next(filter(None, found.groups())) if found else header


def level_in(header: str) -> int | None:
    """Return the level that a header such as "Skills [Expert]" gives to the list below it."""
    parts = grid_parts(header)
    return LEVEL_WORDS.get(fold(parts[1] if parts else header).removesuffix(" skills"))
