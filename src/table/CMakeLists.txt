# The table reader goes with the text objects, which both libraries carry.
target_sources(voraz_text_objects PRIVATE account.cpp head.cpp json.cpp sheet.cpp words.cpp)
