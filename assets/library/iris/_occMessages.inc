ROUTINE %occMessages [Type=INC]
#; Messages. Nothing is translated: a text stands for itself.
#def1arg FormatText(%arguments) ##class(%ZStep.Macro).FormatText(%arguments)
#def1arg Text(%arguments) ##class(%ZStep.Macro).Text(%arguments)
