"""Words that help to tell people from skills when a file does not say which is which."""

SURNAMES = (
    "王李张刘陈杨黄赵吴周徐孙马朱胡郭何高林罗郑梁谢宋唐许韩冯邓曹彭曾肖田董袁潘于蒋蔡余杜叶程苏魏吕丁"
    "任沈姚卢姜崔钟谭陆汪范金石廖贾夏韦付方白邹孟熊秦邱江尹薛闫段雷侯龙史陶黎贺顾毛郝龚邵万钱严"
    "張劉陳楊黃趙吳孫馬羅鄭謝許韓馮鄧蕭蔣葉蘇呂盧鍾譚陸賴洪莊"
)

# In lower case, with only letters, digits, + and # kept.
WELL_KNOWN_SKILLS = frozenset(
    """
    accounting agile android angular angularjs ansible autocad aws azure backend bash budgeting
    c c# c++ cad coaching coding communication css dataanalysis design devops django docker
    drawing editing english excel facilitation figma finance flask french frontend gcp german git
    go graphql html htmlcss illustrator ios java javascript jira js kotlin kubernetes leadership
    linux machinelearning marketing math maths matlab ml mongodb mssql mysql negotiation nestjs
    nextjs nodejs nosql nuxtjs oracle photoshop php planning postgresql powerbi powerpoint
    presentation presenting programming projectmanagement publicspeaking python r react redis
    research rust sales scala scrum security spanish spark spring springboot sql statistics swift
    tableau teamwork terraform testing tomcat typescript ui ux vue vuejs welding word writing
    编程 写作 设计 英语 沟通 演讲 测试 前端 后端 运维 统计 绘画 摄影
    数据分析 项目管理 数据库 机器学习
    """.split()  # noqa: SIM905
)
